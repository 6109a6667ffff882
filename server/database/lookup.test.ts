import { expect, it, vi } from 'vitest';
import { sql } from '@/test/databases';
import { createUser } from '@/test/factories';
import { outcomes } from '@/test/helpers';
import { db, lookupPool } from './client';
import { lookup } from './lookup';

const findUser = lookup('test-user', 'SELECT email FROM "User" WHERE id = key');

it('gives each of many callers its own row, in few round trips', async () => {
  const users = await Promise.all(Array.from({ length: 10 }, () => createUser()));
  const asked = users.flatMap((user, index) => [
    user,
    { id: ['{,"', '\0', 'NULL'][index % 3] },
    user,
  ]);
  const statements = vi.spyOn(lookupPool(), 'query');

  const rows = await Promise.all(asked.map(({ id }) => findUser(id)));
  expect(rows.map((row) => row?.email)).toEqual(asked.map(({ email }) => email));
  expect(statements).toHaveBeenCalledTimes(4);
  statements.mockRestore();
});

it('answers nobody from a query that was sent before they asked', async () => {
  const { id, email } = await createUser();
  const slowly = lookup(
    'test-slow',
    'SELECT email FROM "User", pg_advisory_xact_lock_shared(1) WHERE id = key',
  );

  const pending = await db().$transaction(async (tx) => {
    await tx.$executeRaw`SELECT pg_advisory_xact_lock(1)`;
    const early = slowly(id);
    const url = process.env.DATABASE_URL;
    const waiting =
      "SELECT FROM pg_stat_activity WHERE datname = current_database() AND wait_event = 'advisory'";
    await vi.waitUntil(async () => (await sql(url, waiting)).length > 0, { timeout: 10_000 });
    await db().user.delete({ where: { id } });
    return [early, slowly(id)];
  });
  expect((await Promise.all(pending)).map((row) => row?.email)).toEqual([email, undefined]);
});

it('fails each caller of a query that fails, and takes none for "no row"', async () => {
  const broken = lookup('test-broken', 'SELECT 1 / length(key) AS one');
  expect(await outcomes([broken(''), broken('a')])).toEqual(['22012', '22012']);
  expect(await broken('a')).toMatchObject({ one: 1 });
});
