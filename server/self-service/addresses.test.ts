import { expect, it } from 'vitest';
import { createUser, newClient, newEmail } from '@/test/factories';
import { subjectsTo } from '@/test/flows';
import { whileCommitting } from '@/test/helpers';
import { loadAccount } from '../accounts/account';
import { db, transaction } from '../database/client';
import { setAddress } from './addresses';

it('leaves an address to a signup that got there first, and tells of no change', async () => {
  const [{ id, email: old }, email] = [await createUser(), newEmail()];
  let stamp = 'not reached';
  await whileCommitting(
    (tx) => tx.user.create({ data: { email, name: 'Quicker' } }),
    () =>
      transaction(async (tx) => {
        stamp = await setAddress(tx, await loadAccount(tx, id), ['email', email], newClient());
        await tx.user.update({ where: { id }, data: { name: 'Went on' } });
      }),
  );
  expect(stamp).toBeNull();
  expect(await db().user.findUnique({ where: { id } })).toMatchObject({
    email: old,
    name: 'Went on',
  });
  expect(await subjectsTo(old)).toEqual([]);
  expect(await db().auditEvent.count({ where: { actorId: id } })).toBe(0);
});
