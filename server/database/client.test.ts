import { beforeAll, expect, it, vi } from 'vitest';
import { sql } from '@/test/databases';
import { createUser } from '@/test/factories';
import { tokensFor } from '@/test/helpers';
import { db, pool } from './client';

beforeAll(async () => {
  const url = process.env.DATABASE_URL;
  await sql(url, `ALTER DATABASE ${new URL(url).pathname.slice(1)} SET timezone = 'Asia/Tokyo'`);
});

it("keeps an instant the same in a row, in a relation and in SQL, whatever the server's zone", async () => {
  const createdAt = new Date('2030-01-01T12:00:00.123Z');
  const { id } = await createUser({ createdAt });
  await db().platformRole.create({ data: { userId: id, roleId: 'a' } });

  const row = await db().user.findUnique({ where: { id } });
  const { user } = await db().platformRole.findFirst({
    where: { userId: id },
    include: { user: true },
  });
  const [stored] = await sql(
    process.env.DATABASE_URL,
    `SELECT "createdAt" FROM "User" WHERE id = '${id}'`,
  );
  expect([row, user, stored].map((one) => one.createdAt)).toEqual([
    createdAt,
    createdAt,
    createdAt,
  ]);
});

it('reads a row and its relations in one statement, so that no delete falls between them', async () => {
  const user = await createUser();
  await tokensFor(user);
  const statements = vi.spyOn(pool(), 'query');

  const credential = await db().credential.findFirst({
    where: { session: { userId: user.id } },
    include: { session: { include: { user: true } } },
  });
  expect(credential.session).toMatchObject({ expiresAt: expect.any(Date), user: { id: user.id } });
  expect(statements).toHaveBeenCalledOnce();
});
