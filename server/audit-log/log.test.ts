import { parse } from 'csv-parse/sync';
import { expect, it, vi } from 'vitest';
import { administered } from '@/test/console';
import { actorIn, PASSWORD, setRoles } from '@/test/factories';
import { outcomes, tryPassword } from '@/test/helpers';
import { recordEvent, recordEvents } from '../audit/events';
import { db } from '../database/client';
import { asMember } from '../http/doors';
import { createLocation } from '../tenants/locations';
import { setMemberAttributes } from '../tenants/membership';
import { exportEvents } from './export';
import { listEvents } from './log';

async function exported(reader, query = {}) {
  let text = '';
  for await (const chunk of await exportEvents(reader, query)) text += chunk;
  return parse(text, { bom: true, columns: true });
}

it("shows a tenant its members' sign-ins, denials and changes, and filters them", async () => {
  const [{ tenant, actor, viewer }, other] = [await administered(), await administered()];
  await tryPassword(viewer.email, 'wrong');
  await tryPassword(viewer.email, PASSWORD);
  await outcomes([
    asMember(await actorIn(tenant, viewer), { action: 'read', resource: 'member' }, () => {}),
  ]);
  await setMemberAttributes(actor, viewer.id, { department: 'Legal' });
  const types = async (query) => (await listEvents(actor, query)).items.map(({ type }) => type);

  expect(await types({})).toEqual([
    'member.changed',
    'access.denied',
    'member.signed-in',
    'member.sign-in-failed',
  ]);
  expect(await types({ event: 'Denials' })).toEqual(['access.denied']);
  expect(await types({ user: actor.user.id })).toEqual(['member.changed']);
  expect(await types({ from: '2020-01-01' })).toHaveLength(4);
  expect(await types({ to: '2020-01-01' })).toEqual([]);
  const [change] = (await listEvents(actor, {})).items;
  expect(change).toMatchObject({ before: { department: 'Sales' }, after: { department: 'Legal' } });
  expect((await listEvents(other.actor, {})).items).toEqual([]);
});

it('keeps the order of events within one millisecond, from page to page', async () => {
  const { actor, viewer } = await administered();
  vi.useFakeTimers({ toFake: ['Date'] });
  const { client } = actor;
  for (let round = 0; round < 10; round++) {
    await recordEvent(db(), { client }, 'sign-in.failed', { userId: viewer.id });
    await recordEvent(db(), actor, 'audit.exported', {});
  }

  const first = await listEvents(actor, { limit: 10 });
  const second = await listEvents(actor, { cursor: first.nextCursor });
  expect([...first.items, ...second.items].map(({ type }) => type)).toEqual(
    Array(10).fill(['audit.exported', 'member.sign-in-failed']).flat(),
  );
});

it.each([
  'UPDATE "AuditEvent" SET type = type',
  'DELETE FROM "AuditEvent"',
  'TRUNCATE "AuditEvent"',
])('is refused %s by the database', async (statement) => {
  await createLocation((await administered()).actor, { name: 'Harbour' });
  await expect(db().$executeRawUnsafe(statement)).rejects.toThrow('append-only');
});

it('exports a formula as text', async () => {
  const { actor } = await administered();
  const names = ['=1+1', '+1', '-1', '@SUM(A1)', 'a",=b'];
  for (const name of names) await createLocation(actor, { name });
  const rows = await exported(actor, { event: 'location.created' });
  expect(rows.map((row) => row.About).reverse()).toEqual([
    "'=1+1",
    "'+1",
    "'-1",
    "'@SUM(A1)",
    'a",=b',
  ]);
});

it('exports batch by batch, and stops for a reader who has lost the right', async () => {
  const { tenant, actor, admin } = await administered();
  await recordEvents(
    db(),
    actor,
    'location.created',
    Array.from({ length: 1200 }, (_, n) => ({ name: `${n}` })),
  );
  expect(
    new Set((await exported(actor, { event: 'location.created' })).map((row) => row.About)).size,
  ).toBe(1200);

  const chunks = (await exportEvents(actor, {}))[Symbol.asyncIterator]();
  await chunks.next();
  await chunks.next();
  await setRoles(tenant, admin, ['viewer']);
  await expect(chunks.next()).rejects.toMatchObject({ status: 403 });
});
