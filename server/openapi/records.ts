/** @deprecated Now in server/api-schemas/records.ts. */
import { described, descriptionOf } from '../api-schemas/description';
import { IN_TENANT, under } from '../api-schemas/operation';
import { modelDescription, type ServedModel } from '../api-schemas/records';
import type { Section } from './sections/section';

/** @deprecated `restRoutes` describe themselves. Declare any other route with `operation`. */
export function describedAs<Handler extends object>(model: ServedModel, handler: Handler): Handler {
  return described(modelDescription(model), handler);
}

/** @deprecated Use `operationsIn` of server/openapi/route-files.ts. */
export function recordSections(files: Readonly<Record<string, unknown>>): Section[] {
  return Object.entries(files).flatMap(([path, file]) => {
    const { tag, table } = descriptionOf(Object(file).GET);
    const [, segments] = /\[tenant\](.*)\/\[\[\.\.\.path\]\]/.exec(path) ?? [];
    if (!tag || !table || segments === undefined) return [];
    const operations = under(IN_TENANT + segments.replace(/\/\([^/]*\)/g, ''), table());
    return { tag, callers: 'member', operations };
  });
}
