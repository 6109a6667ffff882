import { expect, it } from 'vitest';
import { createOperator } from '@/test/console';
import { actorIn, addMember, createTeam, createTenant, PASSWORD, rolesOf } from '@/test/factories';
import { configure, done, signedIn } from '@/test/flows';
import { db } from '../database/client';
import { deleteTenant } from '../platform/tenants';
import { removeMember } from '../tenants/membership';

const warningTo = async (user) =>
  (await (await signedIn(user)).start('delete-account')).data.warning;

it('tells a last admin at the start which workspaces need another', async () => {
  const [{ tenant, admin: user }, shared] = [await createTeam('Needy'), await createTeam()];
  for (const other of [shared.tenant, await createTenant()])
    await addMember(other, ['admin'], { user });
  expect(await warningTo(user)).toContain('someone else an admin of Needy.');

  await addMember(tenant, ['admin']);
  expect(await warningTo(user)).toBeUndefined();
});

it('tells the last operator at the start', async () => {
  const { user } = await createOperator();
  expect(await warningTo(user)).toContain('someone else an operator');
  await createOperator();
  expect(await warningTo(user)).toBeUndefined();
});

it('lets a hook hand the workspace over', async () => {
  const { tenant, admin, editor } = await createTeam();
  const data = { tenantId: tenant.id, userId: editor.id, roleId: 'admin' };
  configure({ hooks: { beforeUserDeleted: ({ tx }) => tx.roleAssignment.create({ data }) } });
  const browser = await signedIn(admin);
  expect(
    await browser.walk('delete-account', { password: PASSWORD }, { email: admin.email }),
  ).toMatchObject(done);
  expect(await db().user.count({ where: { id: admin.id } })).toBe(0);
});

it('names the cause, and keeps everything, where a product’s table refers to what would go', async () => {
  const { tenant, admin, viewer } = await createTeam();
  await db()
    .$executeRaw`CREATE TABLE kept ("userId" text REFERENCES "User", "tenantId" text REFERENCES "Tenant",
    FOREIGN KEY ("tenantId", "userId") REFERENCES "Membership" ON DELETE RESTRICT)`;
  await db().$executeRaw`INSERT INTO kept VALUES (${viewer.id}, ${tenant.id})`;
  const refused = {
    code: 'conflict',
    message: expect.stringContaining('other records refer to it'),
  };

  const browser = await signedIn(viewer);
  await browser.walk('delete-account', { password: PASSWORD });
  await expect(browser.submit({ email: viewer.email })).rejects.toMatchObject(refused);
  await expect(removeMember(await actorIn(tenant, admin), viewer.id)).rejects.toMatchObject(
    refused,
  );
  await expect(
    deleteTenant(await createOperator(), tenant.slug, tenant.slug),
  ).rejects.toMatchObject(refused);
  expect(await rolesOf(tenant, (await browser.caller()).user)).toEqual(['viewer']);
});
