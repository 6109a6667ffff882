import type { Metadata } from 'next';
import { ButtonLink } from '@/components/ui/button';
import { Card } from '@/components/ui/card';
import { Page, Section } from '@/components/ui/page';
import { QuickForm } from '@/components/ui/quick-form';
import { PLATFORM } from '@/lib/console/platform';
import { tenantPath } from '@/lib/tenants';
import { counted } from '@/lib/text';
import { getTenant } from '@/server/platform/tenants';
import { versionOf } from '@/server/versions';
import { accountPage } from '../../../account/account-page';
import { appoint, erase, rename } from '../actions';

export const metadata: Metadata = { title: 'Workspace' };

export default accountPage<{ slug: string }>(async ({ caller, params }) => {
  const { slug, name, members } = await getTenant(caller, params.slug);
  const hidden = { slug };
  return (
    <Page
      title={name}
      description={`${tenantPath(slug)} · ${counted(members, 'member')}`}
      back={{ href: PLATFORM.tenants, label: 'Workspaces' }}
      actions={<ButtonLink href={tenantPath(slug)}>Enter</ButtonLink>}
    >
      <Section title="Rename">
        <Card>
          <QuickForm
            action={rename}
            hidden={hidden}
            version={versionOf({ name })}
            submitLabel="Rename"
            fields={[
              {
                name: 'name',
                label: 'Name',
                value: name,
                hint: 'Its address stays.',
                required: true,
              },
            ]}
          />
        </Card>
      </Section>
      <Section title="Appoint an admin">
        <Card>
          <QuickForm
            action={appoint}
            hidden={hidden}
            submitLabel="Appoint"
            fields={[
              {
                name: 'email',
                label: 'Email of an account',
                hint: 'For when its admins have left or cannot get in.',
                required: true,
              },
            ]}
          />
        </Card>
      </Section>
      <Section title="Delete">
        <Card>
          <QuickForm
            action={erase}
            hidden={hidden}
            submitLabel="Delete workspace"
            look="danger"
            fields={[
              {
                name: 'confirmation',
                label: `Type ${slug} to confirm`,
                hint: 'All its records, roles and memberships go for good. Accounts stay.',
                required: true,
              },
            ]}
          />
        </Card>
      </Section>
    </Page>
  );
});
