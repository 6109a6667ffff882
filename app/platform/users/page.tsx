import { Users } from 'lucide-react';
import type { Metadata } from 'next';
import { Badge } from '@/components/ui/badge';
import { CardList } from '@/components/ui/card';
import { EmptyState } from '@/components/ui/empty-state';
import { FilterField, Filters, SearchField } from '@/components/ui/filters';
import { TextLink } from '@/components/ui/link';
import { Page } from '@/components/ui/page';
import { Pager } from '@/components/ui/pager';
import { Setting } from '@/components/ui/setting';
import { PLATFORM, userPath } from '@/lib/console/platform';
import { listUsers } from '@/server/platform/directory';
import { listGlobalRoles } from '@/server/platform/roles';
import { accountPage } from '../../account/account-page';

export const metadata: Metadata = { title: 'Users' };

const STATUSES = [
  { value: 'disabled', label: 'Disabled' },
  { value: 'locked', label: 'Locked' },
];

export default accountPage(async ({ caller, query }) => {
  const [{ items, nextCursor }, roles] = [
    await listUsers(caller, query),
    await listGlobalRoles(caller),
  ];
  return (
    <Page title="Users" description="Every account on the platform, newest first.">
      <Filters path={PLATFORM.users}>
        <SearchField label="Name or email" value={query.search} />
        <FilterField
          label="Global role"
          name="role"
          any="Any or none"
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
        <EmptyState icon={<Users />} title="No users to show">
          No account matches that.
        </EmptyState>
      ) : (
        <CardList label="Users">
          {items.map((user) => (
            <Setting
              key={user.id}
              name={<TextLink href={userPath(user.id)}>{user.name}</TextLink>}
              badge={
                <>
                  {user.status === 'disabled' && <Badge tone="danger">Disabled</Badge>}
                  {user.isLocked && <Badge tone="danger">Locked</Badge>}
                  {roles
                    .filter(({ id }) => user.roles.includes(id))
                    .map(({ id, name }) => (
                      <Badge key={id} tone="accent">
                        {name}
                      </Badge>
                    ))}
                </>
              }
            >
              {user.email}
            </Setting>
          ))}
        </CardList>
      )}
      <Pager path={PLATFORM.users} query={query} nextCursor={nextCursor} />
    </Page>
  );
});
