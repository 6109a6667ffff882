import { expect, it } from 'vitest';
import { DAY } from '@/test/credentials/stores';
import { actorIn, createTeam } from '@/test/factories';
import { cookieFor, passSeconds, tokensFor, whileCommitting } from '@/test/helpers';
import { createApiKey } from './api-keys/keys';
import { db } from './database/client';
import { sweep } from './sweep';

const counts = () =>
  Promise.all(['credential', 'session', 'apiKey', 'flowRun'].map((model) => db()[model].count()));

it('deletes each kind of row once it has expired, and none before', async () => {
  const { tenant, admin } = await createTeam();
  await Promise.all([cookieFor(admin), tokensFor(admin)]);
  await createApiKey(await actorIn(tenant, admin), {
    name: 'Job',
    permissions: ['read:member'],
    expiresInDays: 1,
  });

  const after = async (days) => {
    passSeconds(days * DAY);
    await sweep();
    return counts();
  };
  expect(await after(0)).toEqual([3, 2, 1, 2]);
  expect(await after(1)).toEqual([2, 2, 1, 0]);
  expect(await after(7)).toEqual([0, 0, 1, 0]);
  expect(await after(24)).toEqual([0, 0, 0, 0]);
});

it('gets through more than a batch, and waits for no row that is in use', async () => {
  const { admin } = await createTeam();
  await db().$executeRaw`
    INSERT INTO "Session" (id, "userId", "createdAt", "lastSeenAt", "expiresAt")
    SELECT n, ${admin.id}, 'epoch', 'epoch', 'epoch' FROM generate_series(1, 12000) n`;

  await whileCommitting(
    (tx) => tx.$executeRaw`SELECT FROM "Session" WHERE id = '7' FOR UPDATE`,
    sweep,
  );
  expect(await db().session.findMany({ select: { id: true } })).toEqual([{ id: '7' }]);
});
