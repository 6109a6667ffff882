import { Search } from 'lucide-react';
import type { Metadata } from 'next';
import { tenantPage } from '@/gatehouse/next';
import { Button, Page, SelectField, TextField, tenantPath } from '@/gatehouse/react';
import { NewLink } from '../record-row';
import { documentList } from './document-list';
import { STATUSES } from './fields';

const CHOICES = Object.entries({ '': 'Any', ...STATUSES }).map(([value, label]) => ({
  value,
  label,
}));

export const metadata: Metadata = { title: 'Documents' };

export default tenantPage(async ({ actor, query }) => {
  const path = tenantPath(actor.tenant.slug, 'documents');
  const { title, status } = query;
  const list = await documentList(actor, {
    path,
    query,
    filter: { ...(title && { title: { contains: title } }), ...(status && { status }) },
    whenEmpty:
      title || status
        ? 'None of the documents that you can read match. Letter case counts.'
        : 'Documents appear here when your roles let you read them.',
  });

  return (
    <Page
      title="Documents"
      description={`Everything that you can read in ${actor.tenant.name}, newest first.`}
      actions={<NewLink resource="document" href={`${path}/new`} />}
    >
      <form
        action={path}
        aria-label="Search documents"
        className="-mb-3 grid grid-cols-[1fr_7.5rem_auto] items-end gap-2"
      >
        <TextField label="Search" name="title" type="search" defaultValue={title} maxLength={200} />
        <SelectField label="Show" name="status" choices={CHOICES} defaultValue={status} />
        <Button type="submit" aria-label="Apply">
          <Search />
        </Button>
      </form>
      {list}
    </Page>
  );
});
