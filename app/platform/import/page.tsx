import type { Metadata } from 'next';
import { RowImport } from '@/components/console/row-import';
import { Page } from '@/components/ui/page';
import { requireOperator } from '@/server/platform/operating';
import { accountPage } from '../../account/account-page';

export const metadata: Metadata = { title: 'Import users' };

export default accountPage(async ({ caller }) => {
  await requireOperator(caller);
  return (
    <Page
      title="Import users"
      description="The header names the columns: email, and any of name, username, password hash and email verified. A bcrypt or argon2 hash keeps its password, and is upgraded at the first sign-in. Existing accounts are skipped."
    >
      <RowImport
        url="/api/users/import"
        noun="account"
        verb={{ todo: 'Create', done: 'created' }}
        placeholder={'email,name,password hash\nfirst@example.com,First User,$2b$10$…'}
      />
    </Page>
  );
});
