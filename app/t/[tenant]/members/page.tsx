import { Users } from 'lucide-react';
import type { Metadata } from 'next';
import { MemberRow } from '@/components/admin/member-row';
import { RoleList } from '@/components/admin/role-list';
import { CardList } from '@/components/ui/card';
import { EmptyState } from '@/components/ui/empty-state';
import { Page, Section } from '@/components/ui/page';
import { Pager } from '@/components/ui/pager';
import { tenantPath } from '@/lib/tenants';
import { listMembers, listRoles } from '@/server/tenants/members';
import { tenantPage } from '../tenant-page';
import { changeRole } from './actions';

export const metadata: Metadata = { title: 'Members' };

export default tenantPage(async ({ actor, query }) => {
  const { items, nextCursor } = await listMembers(actor, query);
  const roles = await listRoles(actor);

  return (
    <Page
      title="Members"
      description="Select a role to give it or take it away. A change counts at once."
    >
      {items.length === 0 ? (
        <EmptyState icon={<Users />} title="No members to show">
          People who join {actor.tenant.name} appear here.
        </EmptyState>
      ) : (
        <CardList label="Members">
          {items.map((member) => (
            <MemberRow
              key={member.id}
              member={member}
              isSelf={member.id === actor.user.id}
              roles={roles}
              changeRole={changeRole}
            />
          ))}
        </CardList>
      )}
      <Pager
        path={tenantPath(actor.tenant.slug, 'members')}
        query={query}
        nextCursor={nextCursor}
      />
      <Section title="What the roles allow">
        <RoleList roles={roles} />
      </Section>
    </Page>
  );
});
