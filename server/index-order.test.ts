import { beforeAll, describe, expect, it } from 'vitest';
import { administered, createOperator } from '@/test/console';
import { createUser } from '@/test/factories';
import { fill, NTH_ID, rowsRead } from '@/test/plans';
import { listEvents } from './audit-log/log';
import { credentials } from './credentials';
import { db } from './database/client';
import { inIndexOrder } from './index-order';
import { listMembers } from './tenants/members';

// Each table has an old tenant's rows, and then as many of a newer one's.

const ROWS = 20_000;
const A_FEW_PAGES = 200;

const [older, newer] = [await administered(), await administered()];
const byAge = (old, recent) => `CASE WHEN n <= ${ROWS / 2} THEN ${old} ELSE ${recent} END`;
const TENANT = byAge(`'${older.tenant.id}'`, `'${newer.tenant.id}'`);

describe('the audit log', () => {
  beforeAll(() =>
    fill('AuditEvent', ROWS, {
      id: NTH_ID,
      type: `'role.assigned'`,
      tenantId: `CASE WHEN n % 5 > 0 OR n > ${ROWS / 2} THEN ${TENANT} END`,
      actorId: `CASE WHEN n IN (1, 2, 5, ${ROWS}) THEN 'rare' WHEN n < ${ROWS / 4} THEN 'busy' END`,
      impersonatorId: `CASE WHEN n = 3 THEN 'rare' END`,
      details: `jsonb_build_object('userId', CASE WHEN n IN (2, 4) THEN 'rare' ELSE n::text END)`,
    }),
  );

  it.each([{}, { event: 'role.assigned' }, { user: 'rare' }, { user: 'busy' }, { user: 'nobody' }])(
    'reads a page for %j, in an old tenant and on the platform',
    async (filter) => {
      for (const reader of [older.actor, await createOperator()])
        expect(await rowsRead('AuditEvent', () => listEvents(reader, filter))).toBeLessThan(
          A_FEW_PAGES,
        );
    },
  );

  it('pages through a user’s events in the tenant once each, however they name the user', async () => {
    const page = async (cursor) => {
      const { items, nextCursor } = await listEvents(older.actor, {
        user: 'rare',
        limit: 3,
        cursor,
      });
      return [items.map(({ id }) => Number.parseInt(id, 16)), nextCursor];
    };
    const [first, cursor] = await page();
    expect([first, await page(cursor)]).toEqual([
      [4, 3, 2],
      [[1], null],
    ]);
  });
});

it('reads a page of a new tenant’s members without those of older tenants', async () => {
  await fill('User', ROWS, { id: NTH_ID, email: 'n', name: 'n' });
  await fill('Membership', ROWS, { userId: NTH_ID, tenantId: TENANT });
  expect(await rowsRead('Membership', () => listMembers(newer.actor, {}))).toBeLessThan(
    A_FEW_PAGES,
  );
});

it('lists a user’s sessions without reading the tokens of others', async () => {
  const { id } = await createUser();
  const times = { createdAt: 'now()', lastSeenAt: 'now()', expiresAt: `now() + '30 days'` };
  await fill('Session', 30, {
    id: 'n',
    userId: `CASE n WHEN 1 THEN '${id}' ELSE '${older.admin.id}' END`,
    ...times,
  });
  await fill('Credential', ROWS, {
    ...{ hash: 'n', kind: `'refresh'`, sessionId: 'CASE n WHEN 1 THEN 1 ELSE 2 + n % 29 END' },
    expiresAt: `now() + '1 day' + n * interval '1 second'`,
  });
  expect(await credentials().list(id)).toHaveLength(1);
  expect(await rowsRead('Credential', () => credentials().list(id))).toBe(1);
});

describe('a model with indexes of its own', () => {
  const orderOf = async (model, where) => (await inIndexOrder(model, where, 'desc')).orderBy;

  it('is left as it is where no index fits, since it would then be sorted whole', async () => {
    const where = { tenantId: 't' };
    expect(await inIndexOrder('identity', where, 'desc')).toEqual({
      where,
      orderBy: [{ id: 'desc' }],
    });
  });

  it('follows one whose columns run opposite ways, and none that spans tenants', async () => {
    await db().$executeRaw`CREATE INDEX ON "AccessTest" ("tenantId", id DESC)`;
    await db().$executeRaw`CREATE INDEX ON "AccessTest" (action, id)`;
    expect(await orderOf('accessTest', { tenantId: 't', action: 'read' })).toEqual([
      { tenantId: 'asc' },
      { id: 'desc' },
    ]);
  });

  it('keeps every test of the field that it loosens', async () => {
    const [tenantId, other] = [older.tenant.id, newer.tenant.id];
    const count = async (where) =>
      (
        await db().membership.findMany({
          ...(await inIndexOrder('membership', where, 'asc', { key: 'userId' })),
          take: 1,
        })
      ).length;
    expect(await count({ AND: [{ tenantId: { in: [tenantId] } }], tenantId })).toBe(1);
    expect(await count({ AND: [{ tenantId: { equals: other } }], tenantId })).toBe(0);
    expect(await count({ AND: { tenantId: { equals: tenantId, not: tenantId } }, tenantId })).toBe(
      0,
    );
  });
});
