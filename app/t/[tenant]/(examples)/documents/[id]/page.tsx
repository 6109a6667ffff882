import type { Metadata } from 'next';
import { tenantPage } from '@/app/t/[tenant]/tenant-page';
import { IssuedPermissions } from '@/components/permissions/issued';
import { Card } from '@/components/ui/card';
import { Page } from '@/components/ui/page';
import { tenantPath } from '@/lib/tenants';
import { recordPermissions } from '@/server/access/permission-maps';
import { getDocument } from '@/server/examples/documents/service';
import { Byline, Status } from '../byline';
import { Toolbar } from './toolbar';

export const metadata: Metadata = { title: 'Document' };

export default tenantPage<{ id: string }>(async ({ actor, params }) => {
  const document = await getDocument(actor, params.id);
  const { id, title, content, status } = document;
  const list = tenantPath(actor.tenant.slug, 'documents');

  return (
    <IssuedPermissions map={recordPermissions(actor, 'document', [document])}>
      <Page
        title={title}
        back={{ href: list, label: 'Documents' }}
        description={
          <p className="flex flex-wrap items-center gap-2">
            <Status document={document} />
            <Byline document={document} />
          </p>
        }
        actions={
          <Toolbar id={id} title={title} isDraft={status === 'draft'} href={`${list}/${id}`} />
        }
      >
        <Card>
          <p className="wrap-anywhere max-w-prose whitespace-pre-wrap text-base leading-7">
            {content || <span className="text-muted">Nothing has been written here yet.</span>}
          </p>
        </Card>
      </Page>
    </IssuedPermissions>
  );
});
