import { FileText } from 'lucide-react';
import type { ReactNode } from 'react';
import { EmptyState, tenantPath } from '@/gatehouse/react';
import type { Actor, FilterOf } from '@/gatehouse/server';
import { documents } from '@/product/examples/documents/models';
import { RecordList } from '../record-list';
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
  const page = await documents.list(actor, {
    filter,
    select: ['title', 'status', 'archived', 'author', 'department', 'updatedAt'],
    include: includeProject(actor),
    cursor: query.cursor,
    limit: query.limit,
    permissions: true,
  });
  const href = (...rest: string[]): string => tenantPath(actor.tenant.slug, 'documents', ...rest);

  return (
    <RecordList
      label="Documents"
      page={page}
      path={path}
      query={query}
      empty={
        <EmptyState icon={<FileText />} title="No documents to show">
          {whenEmpty}
        </EmptyState>
      }
    >
      {(one) => (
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
      )}
    </RecordList>
  );
}
