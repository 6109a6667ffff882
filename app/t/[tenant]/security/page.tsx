import type { Metadata } from 'next';
import { SecurityForm } from '@/components/admin/security-form';
import { Page } from '@/components/ui/page';
import { getTenantSecurity } from '@/server/tenants/security';
import { versionOf } from '@/server/versions';
import { tenantPage } from '../tenant-page';
import { saveSecurity } from './actions';
import { singleSignOn } from './single-sign-on';

export const metadata: Metadata = { title: 'Security' };

export default tenantPage(async ({ actor }) => {
  const { offered, ...security } = await getTenantSecurity(actor);
  return (
    <Page
      title="Security"
      description={`What ${actor.tenant.name} asks of everyone who enters. Someone who falls short is led through what is missing.`}
    >
      <SecurityForm
        action={saveSecurity}
        security={security}
        version={versionOf(security)}
        offered={offered}
      />
      {await singleSignOn(actor)}
    </Page>
  );
});
