import { expect, it } from 'vitest';
import { actorIn, addMember, createTeam, createTenant, createUser } from '@/test/factories';
import { db } from '../database/client';
import { listTenants } from '../tenants/tenants';
import { tenantPermissions } from './permission-maps';

const slugsOf = async (user) => (await listTenants({ user })).map(({ slug }) => slug);

it('holds a role only in the tenant where it was assigned', async () => {
  const [{ tenant, admin }, other] = [await createTeam('A'), await createTenant('B')];
  await addMember(other, ['viewer'], { user: admin });

  expect((await actorIn(tenant, admin)).access.roles.toSorted()).toEqual([
    'admin',
    'author',
    'editor',
    'viewer',
  ]);
  expect((await actorIn(other, admin)).access.roles).toEqual(['viewer']);
  expect(await slugsOf(admin)).toEqual([tenant.slug, other.slug]);
});

it('shows a stranger and a suspended member the same as for no tenant at all', async () => {
  const { tenant, admin, viewer } = await createTeam();
  await db().membership.updateMany({ where: { userId: viewer.id }, data: { status: 'suspended' } });
  const absent = await actorIn({ slug: 'absent' }, admin).catch((error) => error);

  expect(absent.status).toBe(404);
  await expect(actorIn(tenant, await createUser())).rejects.toEqual(absent);
  await expect(actorIn(tenant, viewer)).rejects.toEqual(absent);
  await expect(actorIn({ slug: 'a\0' }, admin)).rejects.toEqual(absent);
  expect(await slugsOf(viewer)).toEqual([]);
});

it('lets a member without a role in, to do nothing', async () => {
  const tenant = await createTenant();
  const map = tenantPermissions(await actorIn(tenant, await addMember(tenant, [])));
  expect(new Set(Object.values(map))).toEqual(new Set([false]));
});

it('lets the operator into every tenant, to do everything', async () => {
  const tenant = await createTenant();
  const operator = await createUser({ platformRoles: { create: { roleId: 'operator' } } });
  const map = tenantPermissions(await actorIn(tenant, operator));
  expect(new Set(Object.values(map))).toEqual(new Set([true]));
  expect(await slugsOf(operator)).toContain(tenant.slug);
});
