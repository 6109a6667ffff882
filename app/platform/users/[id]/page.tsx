import type { Metadata } from 'next';
import { Badge } from '@/components/ui/badge';
import { ButtonLink } from '@/components/ui/button';
import { Card, CardList } from '@/components/ui/card';
import { ConfirmAction } from '@/components/ui/confirm-action';
import { Page, Section } from '@/components/ui/page';
import { QuickForm } from '@/components/ui/quick-form';
import { Setting } from '@/components/ui/setting';
import { withQuery } from '@/lib/auth/paths';
import { MAX_IMPERSONATION_MINUTES, PLATFORM } from '@/lib/console/platform';
import { allOf } from '@/lib/text';
import { OPERATOR } from '@/server/access/roles';
import { getUser } from '@/server/platform/directory';
import { listGlobalRoles } from '@/server/platform/roles';
import { accountPage } from '../../../account/account-page';
import { changeGlobalRole, impersonate } from '../actions';
import { Standing } from './standing';

export const metadata: Metadata = { title: 'User' };

const MINUTES = [5, 15, 30, MAX_IMPERSONATION_MINUTES].map((minutes) => ({
  value: String(minutes),
  label: `${minutes} minutes`,
}));

export default accountPage<{ id: string }>(async ({ caller, params }) => {
  const [user, roles] = [await getUser(caller, params.id), await listGlobalRoles(caller)];
  const { id, name, email, tenants } = user;
  const workspaces = tenants.map((one) => one.name + (one.isSuspended ? ' (suspended)' : ''));

  return (
    <Page
      title={name}
      description={`${email} · ${workspaces.length > 0 ? `Member of ${allOf(workspaces)}` : 'In no workspace'}`}
      back={{ href: PLATFORM.users, label: 'Users' }}
      actions={<ButtonLink href={withQuery(PLATFORM.audit, { user: id })}>Activity</ButtonLink>}
    >
      <Section title="Account">
        <Standing user={user} />
      </Section>
      {user.status === 'active' && !user.roles.includes(OPERATOR) && (
        <Section title="Act as this user">
          <p className="text-muted">
            You see and do what they can, under both names in the audit log. Their account and
            credentials stay closed to you.
          </p>
          <Card>
            <QuickForm
              action={impersonate}
              hidden={{ id }}
              submitLabel="Start"
              fields={[
                { name: 'reason', label: 'Reason', required: true },
                { name: 'minutes', label: 'For', choices: MINUTES, value: '15' },
              ]}
            />
          </Card>
        </Section>
      )}
      <Section title="Global roles">
        <p className="text-muted">A global role counts in every workspace that they belong to.</p>
        <CardList label="Global roles">
          {roles.map((role) => {
            const isHeld = user.roles.includes(role.id);
            const verb = isHeld ? 'Take away' : 'Give';
            return (
              <Setting
                key={role.id}
                name={role.name}
                badge={isHeld && <Badge tone="accent">Held</Badge>}
                actions={
                  <ConfirmAction
                    action={changeGlobalRole}
                    hidden={{ id, roleId: role.id, isHeld: String(!isHeld) }}
                    aria-label={`${verb} ${role.name}`}
                    question={`${verb} the global role ${role.name}?`}
                    consequence={`It counts for ${name} at once.`}
                    confirmLabel={`${verb} role`}
                  >
                    {verb}
                  </ConfirmAction>
                }
              >
                {role.description}
              </Setting>
            );
          })}
        </CardList>
      </Section>
    </Page>
  );
});
