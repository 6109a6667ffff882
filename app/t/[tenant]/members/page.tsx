import { Plus, Users } from 'lucide-react';
import type { Metadata } from 'next';
import { MemberRow } from '@/components/admin/member-row';
import { RoleList } from '@/components/admin/role-list';
import { Can } from '@/components/permissions/can';
import { ButtonLink } from '@/components/ui/button';
import { CardList } from '@/components/ui/card';
import { Disclosure } from '@/components/ui/disclosure';
import { EmptyState } from '@/components/ui/empty-state';
import { FilterField, Filters, SearchField } from '@/components/ui/filters';
import { Page } from '@/components/ui/page';
import { Pager } from '@/components/ui/pager';
import { tenantPath } from '@/lib/tenants';
import { rolesVersion } from '@/server/tenants/assignments';
import { listMembers, listRoles } from '@/server/tenants/members';
import { tenantPage } from '../tenant-page';
import { changeRole } from './actions';

export const metadata: Metadata = { title: 'Members' };

const STATUSES = [
  { value: 'active', label: 'Active' },
  { value: 'suspended', label: 'Suspended' },
];

export default tenantPage(async ({ actor, query }) => {
  const { items, nextCursor } = await listMembers(actor, query);
  const roles = await listRoles(actor);
  const path = tenantPath(actor.tenant.slug, 'members');

  return (
    <Page
      title="Members"
      description="Open a member to give a role at a location or until a date. A change counts at once."
      actions={
        <Can action="invite" resource="member">
          <ButtonLink look="primary" href={tenantPath(actor.tenant.slug, 'invitations')}>
            <Plus />
            Invite
          </ButtonLink>
        </Can>
      }
    >
      <Filters path={path}>
        <SearchField label="Name or email" value={query.search} />
        <FilterField
          label="Role"
          name="role"
          any="Any role"
          choices={roles.map(({ id, name }) => ({ value: id, label: name }))}
          defaultValue={query.role}
        />
        <FilterField
          label="Status"
          name="status"
          any="Any status"
          choices={STATUSES}
          defaultValue={query.status}
        />
      </Filters>
      {items.length === 0 ? (
        <EmptyState icon={<Users />} title="No members to show">
          Nobody in {actor.tenant.name} matches that.
        </EmptyState>
      ) : (
        <CardList label="Members">
          {items.map((member) => (
            <MemberRow
              key={member.id}
              member={member}
              version={rolesVersion(member.assignments)}
              isSelf={member.id === actor.user.id}
              roles={roles}
              changeRole={changeRole}
            />
          ))}
        </CardList>
      )}
      <Pager path={path} query={query} nextCursor={nextCursor} />
      <Disclosure summary="What the roles allow">
        <RoleList roles={roles} />
      </Disclosure>
    </Page>
  );
});
