import { addMember, createTenant } from '@/gatehouse/testing';

type User = Awaited<ReturnType<typeof addMember>>;
type Team = Record<'admin' | 'editor' | 'author' | 'viewer', User> & {
  tenant: Awaited<ReturnType<typeof createTenant>>;
};

/** A tenant with one member in each role, all in Sales. */
export async function createTeam(): Promise<Team> {
  const tenant = await createTenant();
  const add = (role: string): Promise<User> =>
    addMember(tenant, [role], { attributes: { department: 'Sales' } });
  return {
    tenant,
    admin: await add('admin'),
    editor: await add('editor'),
    author: await add('author'),
    viewer: await add('viewer'),
  };
}
