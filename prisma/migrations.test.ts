/** @module-tag slow */

import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { migrationsFolder } from '@/scripts/postgres/history';
import { createDatabase, sql } from '@/test/databases';

const all = readdirSync(migrationsFolder())
  .filter((name) => /^\d/.test(name))
  .sort();

async function apply(url, names) {
  for (const name of names)
    await sql(url, readFileSync(join(migrationsFolder(), name, 'migration.sql'), 'utf8'));
}

it('keeps role assignments, and their uniqueness, when locations get a table', async () => {
  const url = await createDatabase(process.env.DATABASE_URL);
  const assign = (id, location) =>
    sql(
      url,
      `INSERT INTO "RoleAssignment" (id, "tenantId", "userId", "roleId", location) VALUES ($1, 't', 'u', 'viewer', $2)`,
      [id, location],
    );

  await apply(url, all.slice(0, 2));
  await sql(
    url,
    `INSERT INTO "Tenant" (id, slug, name) VALUES ('t', 't', 'T');
    INSERT INTO "User" (id, email, name) VALUES ('u', 'u', 'U');
    INSERT INTO "Membership" ("tenantId", "userId") VALUES ('t', 'u')`,
  );
  await assign('1', '');
  await assign('2', 'north');
  await apply(url, all.slice(2));

  expect(await sql(url, 'SELECT location FROM "RoleAssignment" ORDER BY id')).toEqual([
    { location: null },
    { location: 'north' },
  ]);
  expect(await sql(url, 'SELECT id FROM "Location"')).toEqual([{ id: 'north' }]);
  await expect(assign('3', null)).rejects.toThrow('duplicate key');
});

it('gives each session that exists the flow that started it, as a claim', async () => {
  const url = await createDatabase(process.env.DATABASE_URL);
  await apply(url, all.slice(0, 3));
  await sql(
    url,
    `INSERT INTO "User" (id, email, name) VALUES ('u', 'u', 'U');
    INSERT INTO "Session" (id, "userId", "createdAt", "lastSeenAt", "expiresAt")
      SELECT id, 'u', now(), now(), now() FROM unnest('{a,b}'::text[]) id;
    INSERT INTO "AuditEvent" (id, type, details) VALUES ('e', 'session.started', '{"sessionId":"b","flow":"setup"}')`,
  );
  await apply(url, all.slice(3));

  expect(await sql(url, 'SELECT claims FROM "Session" ORDER BY id')).toEqual([
    { claims: { flow: 'login' } },
    { claims: { flow: 'setup' } },
  ]);
});

it('dates the password of each account that exists, and its first sign-in', async () => {
  const url = await createDatabase(process.env.DATABASE_URL);
  await apply(url, all.slice(0, 4));
  await sql(
    url,
    `INSERT INTO "User" (id, email, name, "createdAt") VALUES ('a', 'a', 'A', '2020-01-01Z'), ('b', 'b', 'B', '2021-01-01Z');
    INSERT INTO "AuditEvent" (id, type, "actorId", details, "createdAt") VALUES ('e', 'session.started', 'a', '{}', '2022-01-01Z')`,
  );
  await apply(url, all.slice(4));

  expect(
    await sql(
      url,
      'SELECT "passwordSetAt", "firstSignInAt", "emailProvenAt" FROM "User" ORDER BY id',
    ),
  ).toEqual([
    {
      passwordSetAt: new Date('2020-01-01'),
      firstSignInAt: new Date('2022-01-01'),
      emailProvenAt: null,
    },
    { passwordSetAt: new Date('2021-01-01'), firstSignInAt: null, emailProvenAt: null },
  ]);
});

it('confirms the address of the operator that /setup made, and nobody else’s', async () => {
  const url = await createDatabase(process.env.DATABASE_URL);
  const at = all.findIndex((name) => name.endsWith('_confirm_first_operator'));
  await apply(url, all.slice(0, at));
  await sql(
    url,
    `INSERT INTO "User" (id, email, name, "createdAt", "emailProvenAt") VALUES
      ('first', 'a', '', '2020-01-01Z', NULL), ('imported', 'b', '', '2020-01-01Z', NULL),
      ('proven', 'c', '', '2020-01-01Z', '2021-01-01Z');
    INSERT INTO "PlatformRole" VALUES ('first', 'operator'), ('imported', 'operator');
    INSERT INTO "AuditEvent" (id, type, "actorId", details) VALUES
      ('1', 'account.created', 'first', '{"flow":"setup"}'), ('2', 'account.created', 'first', '{"userId":"imported"}'),
      ('3', 'account.created', 'proven', '{"flow":"setup"}')`,
  );
  await apply(url, all.slice(at));

  expect(await sql(url, 'SELECT "emailProvenAt" FROM "User" ORDER BY id')).toEqual(
    [new Date('2020-01-01'), null, new Date('2021-01-01')].map((emailProvenAt) => ({
      emailProvenAt,
    })),
  );
});
