import { FileText } from 'lucide-react';
import type { ReactNode } from 'react';
import { IssuedPermissions } from '@/components/permissions/issued';
import { CardList } from '@/components/ui/card';
import { EmptyState } from '@/components/ui/empty-state';
import { Pager } from '@/components/ui/pager';
import { tenantPath } from '@/lib/tenants';
import type { Actor } from '@/server/access/actor';
import type { FilterOf } from '@/server/access/guarded/types';
import { documents } from '@/server/examples/documents/models';
import { RecordRow } from '../record-row';
import { Byline, Status } from './byline';
import { includeProject } from './fields';

type Asked = {
  path: string;
  query: Record<string, string | undefined>;
  filter: FilterOf<'document'>;
  whenEmpty: string;
};

/** Not a component, so that a refusal reaches the page that awaits it. */
export async function documentList(
  actor: Actor,
  { path, query, filter, whenEmpty }: Asked,
): Promise<ReactNode> {
  const {
    items,
    nextCursor,
    permissions = {},
  } = await documents.list(actor, {
    filter,
    select: ['title', 'status', 'archived', 'author', 'department', 'updatedAt'],
    include: includeProject(actor),
    cursor: query.cursor,
    limit: query.limit,
    permissions: true,
  });
  const href = (...rest: string[]): string => tenantPath(actor.tenant.slug, 'documents', ...rest);

  return (
    <>
      {items.length === 0 ? (
        <EmptyState icon={<FileText />} title="No documents to show">
          {whenEmpty}
        </EmptyState>
      ) : (
        <IssuedPermissions map={permissions}>
          <CardList label="Documents">
            {items.map((one) => (
              <RecordRow
                key={one.id}
                resource="document"
                id={one.id}
                name={one.title}
                href={href(one.id)}
                editHref={href(one.id, 'edit')}
                badges={<Status document={one} />}
              >
                <Byline document={one} />
              </RecordRow>
            ))}
          </CardList>
        </IssuedPermissions>
      )}
      <Pager path={path} query={query} nextCursor={nextCursor} />
    </>
  );
}
