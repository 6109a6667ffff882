import type { Metadata } from 'next';
import { tenantPage } from '@/app/t/[tenant]/tenant-page';
import { RecordForm } from '@/components/permissions/record-form';
import { Page } from '@/components/ui/page';
import { offerFields } from '@/lib/form-fields';
import { tenantPath } from '@/lib/tenants';
import { documents } from '@/server/examples/documents/models';
import { openForEditing } from '../../../editing';
import { saveDocument } from '../../actions';
import { documentFields } from '../../fields';

export const metadata: Metadata = { title: 'Edit document' };

export default tenantPage<{ id: string }>(async ({ actor, params: { id } }) => {
  const {
    record: document,
    editable,
    version,
  } = await openForEditing(actor, documents, 'document', id);
  const fields = offerFields(
    await documentFields(actor, { status: document.status, projectId: document.projectId ?? '' }),
    editable,
    document,
  );
  const href = tenantPath(actor.tenant.slug, 'documents', id);
  return (
    <Page title="Edit document" back={{ href, label: 'Document' }}>
      <RecordForm
        action={saveDocument}
        fields={fields}
        hidden={{ id }}
        version={version}
        submitLabel="Save changes"
        cancelHref={href}
      />
    </Page>
  );
});
