import type { Metadata } from 'next';
import { tenantPage } from '@/app/t/[tenant]/tenant-page';
import { Page } from '@/components/ui/page';
import { tenantPath } from '@/lib/tenants';
import { getDocument } from '@/server/examples/documents/service';
import { update } from '../../actions';
import { DocumentForm } from '../../document-form';

export const metadata: Metadata = { title: 'Edit document' };

export default tenantPage<{ id: string }>(async ({ actor, params }) => {
  const document = await getDocument(actor, params.id);
  actor.require('update', 'document', document);
  const { id, title, content } = document;
  const href = tenantPath(actor.tenant.slug, 'documents', id);
  return (
    <Page title="Edit document" back={{ href, label: 'Document' }}>
      <DocumentForm
        action={update}
        saved={{ id, title, content, updatedAt: document.updatedAt.toISOString() }}
        submitLabel="Save changes"
        cancelHref={href}
      />
    </Page>
  );
});
