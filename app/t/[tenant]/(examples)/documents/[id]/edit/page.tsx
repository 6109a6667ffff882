import type { Metadata } from 'next';
import { tenantPage } from '@/gatehouse/next';
import { offerFields, Page, RecordForm, tenantPath } from '@/gatehouse/react';
import { documents } from '@/product/examples/documents/models';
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
