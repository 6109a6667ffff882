import type { Metadata } from 'next';
import { tenantPage } from '@/app/t/[tenant]/tenant-page';
import { RecordForm } from '@/components/permissions/record-form';
import { Page } from '@/components/ui/page';
import { offerFields } from '@/lib/form-fields';
import { tenantPath } from '@/lib/tenants';
import { documents } from '@/server/examples/documents/models';
import { saveDocument } from '../actions';
import { documentFields } from '../fields';

export const metadata: Metadata = { title: 'New document' };

export default tenantPage(async ({ actor, query }) => {
  actor.requireSome('create', 'document');
  const all = await documentFields(actor, { projectId: query.project });
  const fields = offerFields(all, documents.abilities(actor).fields.create);
  const list = tenantPath(actor.tenant.slug, 'documents');
  return (
    <Page title="New document" back={{ href: list, label: 'Documents' }}>
      <RecordForm
        action={saveDocument}
        fields={fields}
        submitLabel="Create document"
        cancelHref={list}
      />
    </Page>
  );
});
