import type { Metadata } from 'next';
import { tenantPage } from '@/gatehouse/next';
import { offerFields, Page, RecordForm, tenantPath } from '@/gatehouse/react';
import { documents } from '@/product/examples/documents/models';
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
