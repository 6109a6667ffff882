import { FolderKanban } from 'lucide-react';
import type { Metadata } from 'next';
import { tenantPage } from '@/app/t/[tenant]/tenant-page';
import { IssuedPermissions } from '@/components/permissions/issued';
import { Badge } from '@/components/ui/badge';
import { CardList } from '@/components/ui/card';
import { EmptyState } from '@/components/ui/empty-state';
import { Page } from '@/components/ui/page';
import { Pager } from '@/components/ui/pager';
import { tenantPath } from '@/lib/tenants';
import { projects } from '@/server/examples/documents/models';
import { NewLink, RecordRow } from '../record-row';

export const metadata: Metadata = { title: 'Projects' };

export default tenantPage(async ({ actor, query }) => {
  const { cursor, limit } = query;
  const {
    items,
    nextCursor,
    permissions = {},
  } = await projects.list(actor, { cursor, limit, permissions: true });
  const path = tenantPath(actor.tenant.slug, 'projects');

  return (
    <Page
      title="Projects"
      description="A role in a project holds for all of its documents."
      actions={<NewLink resource="project" href={`${path}/new`} />}
    >
      {items.length === 0 ? (
        <EmptyState icon={<FolderKanban />} title="No projects to show">
          Projects appear here when you can read them, or when a lead adds you to one.
        </EmptyState>
      ) : (
        <IssuedPermissions map={permissions}>
          <CardList label="Projects">
            {items.map(({ id, name, description, archived }) => (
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
            ))}
          </CardList>
        </IssuedPermissions>
      )}
      <Pager path={path} query={query} nextCursor={nextCursor} />
    </Page>
  );
});
