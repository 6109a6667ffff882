import { beforeEach, expect, it } from 'vitest';
import { hashPassword } from '@/server/accounts/passwords';
import { db } from '@/server/database/client';
import { createUser } from '@/test/factories';
import { tryPassword } from '@/test/helpers';
import { seedDemo } from './seed';

const signsIn = async (email, password) =>
  (await tryPassword(email, password)).reply.status === 'done';

beforeEach(() => db().$executeRaw`TRUNCATE "User", "Tenant", "DemoSeed" CASCADE`);

it('seeds once, even when two starts race', async () => {
  expect(await Promise.all([seedDemo('one'), seedDemo('one')])).toEqual([true, true]);
  expect([await db().user.count(), await db().tenant.count()]).toEqual([6, 2]);
});

it('leaves a database with real accounts alone', async () => {
  await createUser();
  expect(await seedDemo('one')).toBe(false);
  expect(await db().user.count()).toBe(1);
});

it('follows a new demo password, except for an account that chose its own', async () => {
  await seedDemo('one');
  const data = { passwordHash: await hashPassword('mine') };
  await db().user.update({ where: { email: 'editor@acme.test' }, data });
  await seedDemo('two');

  expect(await signsIn('admin@acme.test', 'one')).toBe(false);
  expect(await signsIn('admin@acme.test', 'two')).toBe(true);
  expect(await signsIn('editor@acme.test', 'mine')).toBe(true);
});
