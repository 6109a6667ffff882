import type { Metadata } from 'next';
import { tenantPage } from '@/app/t/[tenant]/tenant-page';
import { Page } from '@/components/ui/page';
import { tenantPath } from '@/lib/tenants';
import { create } from '../actions';
import { DocumentForm } from '../document-form';

export const metadata: Metadata = { title: 'New document' };

export default tenantPage(async ({ actor }) => {
  actor.requireSome('create', 'document');
  const list = tenantPath(actor.tenant.slug, 'documents');
  return (
    <Page title="New document" back={{ href: list, label: 'Documents' }}>
      <DocumentForm action={create} submitLabel="Create document" cancelHref={list} />
    </Page>
  );
});
