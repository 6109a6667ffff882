/** @deprecated The document is now made from the route files, by server/openapi/build.ts. */
import { buildDocument } from './build';
import { defaultId } from './identify';
import { recordSections } from './records';
import { account, service, signIn } from './sections/account';
import { admin, platform, workspace } from './sections/console';
import type { Section } from './sections/section';
import { authzen, oauth } from './sections/standards';

/** @deprecated Use `operationsIn` of server/openapi/route-files.ts, which knows every route. */
export function allSections(files: Readonly<Record<string, unknown>>): Section[] {
  const records = recordSections(files);
  return [service, signIn, account, workspace, ...records, admin, authzen, oauth, platform];
}

/** @deprecated Use `documentOf` of server/openapi/build.ts. */
export function openApiDocument(sections: readonly Section[]): Record<string, unknown> {
  const listed = sections.flatMap(({ operations, ...usual }) =>
    operations.map((operation) => ({
      ...{ ...usual, operationId: defaultId(operation.route), ...operation },
      ...{ tag: usual.tag, callers: operation.callers ?? usual.callers },
    })),
  );
  return buildDocument(
    listed,
    sections.map(({ tag }) => tag),
  );
}
