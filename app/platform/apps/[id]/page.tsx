import type { Metadata } from 'next';
import { AppForm, ReplaceSecret } from '@/components/admin/app-form';
import { Card, DetailsCard } from '@/components/ui/card';
import { ConfirmAction } from '@/components/ui/confirm-action';
import { Page, Section } from '@/components/ui/page';
import { PLATFORM } from '@/lib/console/platform';
import { counted } from '@/lib/text';
import { getApp } from '@/server/oauth/apps';
import { settings } from '@/server/settings';
import { versionOf } from '@/server/versions';
import { accountPage } from '../../../account/account-page';
import { remove, replaceSecret, update } from '../actions';

export const metadata: Metadata = { title: 'App' };

export default accountPage<{ id: string }>(async ({ caller, params }) => {
  const { users, ...app } = await getApp(caller, params.id);
  return (
    <Page
      title={app.name}
      description={`Allowed by ${counted(users, 'user')}.`}
      back={{ href: PLATFORM.apps, label: 'Apps' }}
      actions={
        <ConfirmAction
          action={remove}
          hidden={{ id: app.id }}
          question="Delete this app?"
          consequence={`Every token of ${app.name} stops working at once.`}
          confirmLabel="Delete app"
        >
          Delete
        </ConfirmAction>
      }
    >
      <DetailsCard
        details={{
          Issuer: settings().appUrl.origin,
          'Client id': app.id,
          Secret: app.isPublic && 'None: it is a public app.',
        }}
      />
      <Card>
        <AppForm action={update} app={app} version={versionOf(app)} />
      </Card>
      {!app.isPublic && (
        <Section title="Client secret">
          <Card>
            <ReplaceSecret action={replaceSecret} app={app} />
          </Card>
        </Section>
      )}
    </Page>
  );
});
