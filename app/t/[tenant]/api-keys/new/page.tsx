import type { Metadata } from 'next';
import { KeyForm } from '@/components/admin/key-form';
import { Card } from '@/components/ui/card';
import { Page } from '@/components/ui/page';
import { tenantPath } from '@/lib/tenants';
import { grantableAbilities } from '@/server/api-keys/keys';
import { tenantPage } from '../../tenant-page';
import { createKey } from '../actions';

export const metadata: Metadata = { title: 'New API key' };

export default tenantPage(async ({ actor }) => {
  actor.requireSome('create', 'apiKey');
  const list = tenantPath(actor.tenant.slug, 'api-keys');
  return (
    <Page title="New API key" back={{ href: list, label: 'API keys' }}>
      <Card>
        <KeyForm action={createKey} abilities={grantableAbilities(actor)} listHref={list} />
      </Card>
    </Page>
  );
});
