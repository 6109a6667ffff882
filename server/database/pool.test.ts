/** @module-tag slow */

import { once } from 'node:events';
import { connect, createServer } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import pg from 'pg';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { sql } from '@/test/databases';
import { createTenant, unique } from '@/test/factories';
import { checkHealth } from '../health';
import { toProblem } from '../http/failure';
import { csvResponse } from '../http/streams';
import { WholeTransactions } from './adapter';
import { db, pool, transaction } from './client';
import { PrismaClient } from './generated/client';
import { currentOwner, FairPool, TIMEOUTS_MS, withTerms } from './pool';

const ONE = { total: 1, each: 1, reserved: 0 };

/** The app's pool and adapter, with less patience. */
function open(timeouts, limits = ONE, url = process.env.DATABASE_URL) {
  const own = new FairPool(url, limits, { ...TIMEOUTS_MS, ...timeouts });
  onTestFinished(() => own.end());
  return { own, prisma: new PrismaClient({ adapter: new WholeTransactions(own) }) };
}

/** Gives the function that unlocks it. */
async function lockTable(name) {
  const client = new pg.Client(process.env.DATABASE_URL);
  await client.connect();
  await client.query(`BEGIN; LOCK TABLE "${name}" IN SHARE MODE`);
  return () => client.end();
}

/** The database behind a port that can hold back its answers. */
async function relay() {
  const url = new URL(process.env.DATABASE_URL);
  const [port, answers] = [url.port, []];
  const server = createServer((client) => {
    const database = connect(port, url.hostname).on('error', () => {});
    client.on('error', () => {}).pipe(database);
    answers.push(database);
    database.pipe(client);
  });
  await once(server.listen(0, url.hostname), 'listening');
  onTestFinished(() => void server.close());
  url.port = server.address().port;
  return { url: url.href, hang: () => answers.map((socket) => socket.unpipe().resume()) };
}

const statusOf = (work) =>
  work.then(
    () => 200,
    async (error) => (await toProblem(error)).status,
  );
const exists = async (slug) => (await db().tenant.count({ where: { slug } })) === 1;
const newTenant = (slug = unique()) => ({ data: { slug, name: 'New' } });

describe('a transaction that fails leaves nothing for the next to commit', () => {
  it.each([
    ['a lock', { lock: 100 }, (tx) => tx.roleAssignment.deleteMany()],
    ['a slow statement', { statement: 300 }, (tx) => tx.$executeRaw`SELECT pg_sleep(60)`],
  ])('after %s', async (_, timeouts, stall) => {
    const [{ prisma }, slug] = [open(timeouts), unique()];
    onTestFinished(await lockTable('RoleAssignment'));

    const failing = prisma.$transaction(async (tx) => {
      await tx.tenant.create(newTenant(slug));
      await stall(tx);
    });
    expect(await statusOf(failing)).toBe(503);
    const next = await prisma.$transaction((tx) => tx.tenant.create(newTenant()));
    expect([await exists(slug), await exists(next.slug)]).toEqual([false, true]);
  });

  it('after the database hangs', async () => {
    const [{ url, hang }, slug] = [await relay(), unique()];
    const { prisma } = open({ statement: 1000, grace: 0 }, ONE, url);

    const failing = prisma.$transaction(async (tx) => {
      await tx.tenant.count();
      hang();
      await tx.tenant.create(newTenant(slug));
    });
    expect(await statusOf(failing)).toBe(503);
    const next = await prisma.tenant.create(newTenant());
    expect([await exists(slug), await exists(next.slug)]).toEqual([false, true]);
  });

  it('after its connection was handed back open', async () => {
    const [{ own }, slug] = [open(), unique()];
    const client = await own.connect();
    await client.query(`BEGIN; INSERT INTO "Tenant" (id, slug, name) VALUES ('1', '${slug}', '')`);
    client.release();
    await own.query('COMMIT');
    expect(await exists(slug)).toBe(false);
  });
});

it('stops a nested write when its transaction has run out of time', async () => {
  const [{ prisma }, { id }] = [open(), await createTenant()];
  const unlock = await lockTable('Location');

  const data = {
    locations: { create: { name: 'Depot' } },
    policyVersion: { create: { owner: id } },
  };
  const writing = statusOf(
    prisma.$transaction((tx) => tx.tenant.update({ where: { id }, data }), { timeout: 500 }),
  );
  const late = `SELECT FROM pg_stat_activity WHERE datname = current_database()
    AND wait_event_type = 'Lock' AND xact_start < now() - interval '1 second'`;
  await vi.waitUntil(async () => (await sql(process.env.DATABASE_URL, late)).length > 0, 10_000);
  await unlock();

  expect(await writing).toBe(503);
  expect(await db().policyVersion.count({ where: { owner: id } })).toBe(0);
});

it('does not report as saved a transaction that PostgreSQL rolled back', async () => {
  const slug = unique();
  const swallowing = transaction(async (tx) => {
    await tx.tenant.create(newTenant(slug));
    await tx.$executeRaw`SELECT 1 / 0`.catch(() => {});
  });
  await expect(swallowing).rejects.toThrow('current transaction is aborted');
  expect([await exists(slug), pool().totalCount - pool().idleCount]).toEqual([false, 0]);
});

it('answers 503 when no connection comes free', async () => {
  const { own, prisma } = open({ queue: 50 });
  const held = await own.connect();
  const attempts = [
    own.query('SELECT'),
    prisma.tenant.count(),
    prisma.$transaction(async () => {}),
  ];
  expect(await Promise.all(attempts.map(statusOf))).toEqual([503, 503, 503]);
  held.release();
  expect(await statusOf(prisma.tenant.count())).toBe(200);
});

it('reports health while every connection is taken', async () => {
  const held = await Promise.all(Array.from({ length: 10 }, () => pool().connect()));
  expect(await checkHealth()).toBe('ok');
  for (const client of held) client.release();
});

it('keeps connections for others while one tenant asks for them all', async () => {
  const unlock = await lockTable('Location');
  const greedy = Array.from({ length: 30 }, () =>
    withTerms({ owner: 'greedy' }, async () => db().location.deleteMany()),
  );
  await vi.waitUntil(() => pool().shares.waiting === 26);

  const other = withTerms({ owner: 'other' }, () => transaction((tx) => tx.tenant.count()));
  expect([await statusOf(other), pool().shares.waiting]).toEqual([200, 26]);
  await unlock();
  expect(new Set(await Promise.all(greedy.map(statusOf)))).toEqual(new Set([200]));
});

it('lets each of a tenant’s transactions take a second connection', async () => {
  let begun = 0;
  const nested = Array.from({ length: 4 }, () =>
    withTerms({ owner: 'tenant' }, () =>
      transaction(async () => {
        begun++;
        await vi.waitUntil(() => begun === 4, 10_000);
        return db().tenant.count();
      }),
    ),
  );
  expect(await Promise.all(nested.map(statusOf))).toEqual([200, 200, 200, 200]);
});

it('leaves alone a connection that is held with nothing to ask', async () => {
  const client = await open({ statement: 200, grace: 0 }).own.connect();
  await once(client.connection.stream, 'timeout');
  expect((await client.query('SELECT 1 AS one')).rows).toEqual([{ one: 1 }]);
  client.release();
});

it('gives a long transaction its time for statements, locks and pauses alike', async () => {
  const settings = (tx) => tx.$queryRaw`
    SELECT DISTINCT setting FROM pg_settings
    WHERE name IN ('statement_timeout', 'lock_timeout', 'idle_in_transaction_session_timeout')`;
  expect(await transaction(settings, { timeout: 60_000 })).toEqual([{ setting: '60000' }]);
});

it('counts a download against the share of the tenant that asked for it', async () => {
  async function* owners() {
    for (let chunk = 0; chunk < 4; chunk++) yield `${currentOwner()} `;
  }
  const response = withTerms({ owner: 'acme' }, () => csvResponse('log', owners()));
  const seen = [];
  // As a client that is slower than the source, and so is the one to ask for each chunk.
  for await (const chunk of response.body)
    seen.push(await sleep(10, Buffer.from(chunk).toString()));
  expect(seen.join('')).toBe('acme acme acme acme ');
});
