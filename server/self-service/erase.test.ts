import { expect, it } from 'vitest';
import { createOperator } from '@/test/console';
import { addMember, createTeam, createTenant, PASSWORD } from '@/test/factories';
import { configure, done, signedIn } from '@/test/flows';
import { db } from '../database/client';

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
