import { FolderKanban } from 'lucide-react';
import type { Metadata } from 'next';
import { tenantPage } from '@/gatehouse/next';
import { Badge, EmptyState, Page, tenantPath } from '@/gatehouse/react';
import { projects } from '@/product/examples/documents/models';
import { RecordList } from '../record-list';
import { NewLink, RecordRow } from '../record-row';

export const metadata: Metadata = { title: 'Projects' };

export default tenantPage(async ({ actor, query }) => {
  const { cursor, limit } = query;
  const page = await projects.list(actor, { cursor, limit, permissions: true });
  const path = tenantPath(actor.tenant.slug, 'projects');

  return (
    <Page
      title="Projects"
      description="A role in a project holds for all of its documents."
      actions={<NewLink resource="project" href={`${path}/new`} />}
    >
      <RecordList
        label="Projects"
        page={page}
        path={path}
        query={query}
        empty={
          <EmptyState icon={<FolderKanban />} title="No projects to show">
            Projects appear here when you can read them, or when a lead adds you to one.
          </EmptyState>
        }
      >
        {({ id, name, description, archived }) => (
          <RecordRow
            key={id}
            resource="project"
            id={id}
            name={name}
            href={`${path}/${id}`}
            editHref={`${path}/${id}/edit`}
            badges={archived && <Badge>Archived</Badge>}
          >
            {description}
          </RecordRow>
        )}
      </RecordList>
    </Page>
  );
});
