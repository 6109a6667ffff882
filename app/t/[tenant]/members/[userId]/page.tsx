import type { Metadata } from 'next';
import type { ReactNode } from 'react';
import { AssignForm } from '@/components/admin/assign-form';
import { Can } from '@/components/permissions/can';
import { ActionButton } from '@/components/ui/action-button';
import { Badge } from '@/components/ui/badge';
import { ButtonLink } from '@/components/ui/button';
import { Card, CardList, DetailsCard } from '@/components/ui/card';
import { ConfirmAction } from '@/components/ui/confirm-action';
import { Disclosure } from '@/components/ui/disclosure';
import { Page, Section } from '@/components/ui/page';
import { QuickForm } from '@/components/ui/quick-form';
import { Setting } from '@/components/ui/setting';
import { withQuery } from '@/lib/auth/paths';
import { attributeFields } from '@/lib/console/attributes';
import type { Fields } from '@/lib/forms';
import type { Member, RoleSummary } from '@/lib/tenants';
import { tenantPath } from '@/lib/tenants';
import { formatLastDay } from '@/lib/time';
import { onlyAt } from '@/server/access/summary';
import { rolesVersion } from '@/server/tenants/assignments';
import { getMember, listRoles, memberAttributes } from '@/server/tenants/members';
import { standingVersion } from '@/server/tenants/membership';
import { versionOf } from '@/server/versions';
import { tenantPage } from '../../tenant-page';
import {
  addLocation,
  changeRole,
  changeStatus,
  remove,
  saveAttributes,
  saveExternalId,
} from '../actions';

export const metadata: Metadata = { title: 'Member' };

export default tenantPage<{ userId: string }>(async ({ actor, params }) => {
  const [member, roles] = [await getMember(actor, params.userId), await listRoles(actor)];
  const { slug: tenant } = actor.tenant;
  const hidden = { userId: member.id };
  const fields = attributeFields(await memberAttributes(actor), member.attributes);

  return (
    <Page
      title={member.name}
      description={
        <>
          {member.email} {member.status === 'suspended' && <Badge tone="danger">Suspended</Badge>}
        </>
      }
      back={{ href: tenantPath(tenant, 'members'), label: 'Members' }}
      actions={
        <div className="flex flex-wrap gap-2 empty:hidden">
          <Can action="inspect" resource="member">
            <ButtonLink
              href={withQuery(tenantPath(tenant, 'access', 'member'), { member: member.id })}
            >
              What they can do
            </ButtonLink>
          </Can>
          <Can action="read" resource="auditLog">
            <ButtonLink href={withQuery(tenantPath(tenant, 'audit'), { user: member.id })}>
              Activity
            </ButtonLink>
          </Can>
        </div>
      }
    >
      <Section title="Roles">
        <Holdings {...{ member, roles, hidden }} />
        <Can action="assign" resource="role">
          <Card>
            <div className="grid grid-cols-1 gap-5">
              <AssignForm
                action={changeRole}
                userId={member.id}
                version={rolesVersion(member.assignments)}
                roles={roles}
                locationHint={onlyAt('a chosen location')}
              />
              <Disclosure summary="Add a location">
                <QuickForm
                  action={addLocation}
                  fields={[{ name: 'name', label: 'Name of the location', required: true }]}
                  submitLabel="Add location"
                />
              </Disclosure>
            </div>
          </Card>
        </Can>
      </Section>
      <Section title="Attributes">
        <p className="text-muted">Roles and policies can depend on these.</p>
        <Can
          action="update"
          resource="member"
          fallback={
            <DetailsCard
              details={Object.fromEntries(
                fields.map(({ label, value }) => [label, value || 'Not set']),
              )}
            />
          }
        >
          <Card>
            <QuickForm
              action={saveAttributes}
              hidden={hidden}
              version={versionOf(member.attributes)}
              fields={fields}
              submitLabel="Save attributes"
            />
          </Card>
        </Can>
      </Section>
      <ExternalId {...{ member, hidden }} />
      {(actor.can('suspend', 'member') || actor.can('remove', 'member')) && (
        <Membership {...{ member, hidden }} />
      )}
    </Page>
  );
});

type Parts = { member: Member; hidden: Fields };

function Holdings({ member, roles, hidden }: Parts & { roles: readonly RoleSummary[] }): ReactNode {
  if (member.assignments.length === 0)
    return <p className="text-muted">{member.name} has no role here.</p>;
  return (
    <CardList label="Roles">
      {member.assignments.map(({ roleId, location, endsAt }) => {
        const name =
          (roles.find(({ id }) => id === roleId)?.name ?? roleId) +
          (location ? ` at ${location.name}` : '');
        return (
          <Setting
            key={`${roleId}\n${location?.id}`}
            name={name}
            actions={
              <Can action="revoke" resource="role">
                <ActionButton
                  action={changeRole}
                  hidden={{ ...hidden, revoke: roleId, location: location?.id }}
                  version={rolesVersion(member.assignments)}
                  aria-label={`Take away ${name}`}
                >
                  Take away
                </ActionButton>
              </Can>
            }
          >
            {endsAt === null ? 'No end date' : `Until the end of ${formatLastDay(endsAt)} (UTC)`}
          </Setting>
        );
      })}
    </CardList>
  );
}

function ExternalId({ member: { externalId }, hidden }: Parts): ReactNode {
  const field = { name: 'externalId', label: 'External id', value: externalId ?? '' };
  return (
    <Section title="In other services">
      <p className="text-muted">A service that asks for decisions can name them by this id.</p>
      <Can
        action="update"
        resource="member"
        fallback={<DetailsCard details={{ [field.label]: externalId ?? 'Not set' }} />}
      >
        <Card>
          <QuickForm
            action={saveExternalId}
            hidden={hidden}
            version={versionOf(externalId)}
            fields={[field]}
            submitLabel="Save id"
          />
        </Card>
      </Can>
    </Section>
  );
}

function Membership({ member, hidden }: Parts): ReactNode {
  const { name, status } = member;
  return (
    <Section title="Membership">
      <CardList label="Membership">
        <Can action="suspend" resource="member">
          <Setting
            name={status === 'active' ? 'Suspend' : 'Restore'}
            actions={
              status === 'active' ? (
                <ConfirmAction
                  action={changeStatus}
                  hidden={hidden}
                  question="Suspend this member?"
                  consequence={`${name} is shut out at once, until someone restores them.`}
                  confirmLabel="Suspend member"
                >
                  Suspend
                </ConfirmAction>
              ) : (
                <ActionButton action={changeStatus} hidden={{ ...hidden, status: 'active' }}>
                  Restore
                </ActionButton>
              )
            }
          >
            A suspended member keeps their roles, but neither they nor their API keys can enter.
          </Setting>
        </Can>
        <Can action="remove" resource="member">
          <Setting
            name="Remove"
            actions={
              <ConfirmAction
                action={remove}
                version={standingVersion(member)}
                hidden={hidden}
                question="Remove this member?"
                consequence={`${name} will need a new invitation to come back.`}
                confirmLabel="Remove member"
              >
                Remove
              </ConfirmAction>
            }
          >
            Their roles, API keys and test cases go. Their account and their work stay.
          </Setting>
        </Can>
      </CardList>
    </Section>
  );
}
