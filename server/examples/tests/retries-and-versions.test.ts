import { expect, it, vi } from 'vitest';
import { actOnDocument, saveDocument } from '@/app/t/[tenant]/(examples)/documents/actions';
import { documents } from '@/product/examples/documents/models';
import { cars } from '@/product/examples/fleet/models';
import { jarOf, submit } from '@/test/actions';
import { addCar, addDocument, addPart } from '@/test/examples/factories';
import { actorIn, actorWith, createTeam, setRoles, unique } from '@/test/factories';
import { tokensFor, whileCommitting } from '@/test/helpers';
import { clientWith } from '@/test/routes';
import { db } from '../../database/client';
import { withIdempotencyKey } from '../../idempotency/once';

vi.mock('next/headers', async () => (await import('@/test/routes')).nextHeaders);
vi.mock('next/cache');

async function createWorld() {
  const team = await createTeam();
  const send = clientWith((await tokensFor(team.admin)).accessToken, `/api/t/${team.tenant.slug}`);
  return { ...team, send, actor: await actorIn(team.tenant, team.admin) };
}

const ifMatch = ({ headers }) => ({ 'if-match': headers.get('etag') });

it.each(['cars', 'parts'])(
  'holds writes to %s, which have no version column, to If-Match',
  async (kind) => {
    const { tenant, send } = await createWorld();
    const car = await addCar(tenant, 'north');
    const path = `/${kind}/${kind === 'cars' ? car.id : (await addPart(tenant, car, 'north')).id}`;
    const opened = ifMatch(await send(`GET ${path}`));

    const first = await send(`PATCH ${path}`, { name: 'First' }, opened);
    const stale = { status: 409, body: { code: 'stale' } };
    expect(await send(`PATCH ${path}`, { name: 'Second' }, opened)).toMatchObject(stale);
    expect(await send(`DELETE ${path}`, undefined, opened)).toMatchObject(stale);
    const now = await send(`GET ${path}`);
    expect([now.body.name, ifMatch(now)]).toEqual(['First', ifMatch(first)]);
    expect((await send(`DELETE ${path}`, undefined, ifMatch(now))).status).toBe(204);
  },
);

it('tags a record alike when it is made and when it is read, but no part of one', async () => {
  const { send } = await createWorld();
  const made = await send('POST /documents', { title: 'One' });
  const read = (query) => send(`GET /documents/${made.body.id}?${query}`);
  expect(ifMatch(await read('include=project'))).toEqual(ifMatch(made));
  expect((await read('select=title')).headers.has('etag')).toBe(false);
  const bulk = await send(
    'PATCH /documents/bulk?filter[title]=One',
    { title: 'Two' },
    ifMatch(made),
  );
  expect(bulk.body.errors).toHaveProperty('If-Match');
});

it('does not publish text that was saved after the page was opened', async () => {
  const { tenant, admin, actor, send } = await createWorld();
  const { id } = await addDocument(tenant);
  const version = documents.versionOf(await documents.get(actor, id, { include: ['project'] }));
  await documents.update(actor, id, { content: 'Unread' });

  const fields = { tenant: tenant.slug, id, intent: 'publish' };
  expect((await submit(await jarOf(admin), actOnDocument, fields, { version })).failure.code).toBe(
    'stale',
  );
  const publish = (tag) => send(`POST /documents/${id}/publish`, undefined, tag);
  expect((await publish({ 'if-match': `"${version}"` })).body.code).toBe('stale');
  expect((await documents.get(actor, id)).status).toBe('draft');
  expect((await publish(ifMatch(await send(`GET /documents/${id}`)))).body.status).toBe(
    'published',
  );
});

it('sees a change that commits while the write waits for its lock', async () => {
  const { tenant, actor } = await createWorld();
  const { id } = await addCar(tenant, 'north');
  const version = cars.versionOf(await cars.get(actor, id));
  const outcome = await whileCommitting(
    (tx) => tx.car.update({ where: { id }, data: { name: 'Theirs' } }),
    () => cars.update(actor, id, { name: 'Mine' }, { version }),
  );
  expect(outcome).toBe('stale');
});

it('tells nothing of a hidden field by a version, or by a refusal', async () => {
  const { tenant } = await createWorld();
  // The price is restricted, so these do not open it.
  const actor = await actorWith(
    tenant,
    ['read', 'update'].map((action) => ({ action, resource: 'car' })),
  );
  const { id } = await addCar(tenant, 'north', { purchase: { dealer: 'Ames', price: 1 } });
  const versionNow = async () => cars.versionOf(await cars.get(actor, id));
  const buy = (purchase) => db().car.update({ where: { id }, data: { purchase } });

  const version = await versionNow();
  await buy({ dealer: 'Ames', price: 2 });
  expect(await versionNow()).toBe(version);
  const renamed = await cars.update(actor, id, { name: 'Van' }, { version });
  await buy({ dealer: 'Bell', price: 2 });
  expect(await versionNow()).not.toBe(cars.versionOf(renamed));
});

it.each([
  ['POST /documents', { title: 'One' }, 1],
  ['POST /documents/bulk', { items: [{ title: 'One' }, { title: 'Two' }] }, 2],
])('answers each retry of %s alike, and creates once', async (route, body, count) => {
  const [{ send, actor }, key] = [await createWorld(), { 'idempotency-key': unique() }];
  const tries = await Promise.all([1, 2, 3].map(() => send(route, body, key)));
  for (const one of tries)
    expect([one.status, one.body, ifMatch(one)]).toEqual([201, tries[0].body, ifMatch(tries[0])]);
  expect(await documents.count(actor)).toBe(count);
});

it('does not take the retry of an edit, a transition or a delete for a conflict', async () => {
  const { tenant, admin, actor } = await createWorld();
  const [{ id }, jar] = [await addDocument(tenant), await jarOf(admin)];
  for (const [action, typed] of [
    [saveDocument, { title: 'New' }],
    [actOnDocument, { intent: 'publish' }],
    [actOnDocument, { intent: 'delete' }],
  ]) {
    const along = { key: unique(), version: documents.versionOf(await documents.get(actor, id)) };
    const send = () => submit(jar, action, { tenant: tenant.slug, id, ...typed }, along);
    const first = await send();
    expect([first.failure, await send()]).toEqual([undefined, first]);
  }
});

it.each([
  ['update', (actor, id) => documents.update(actor, id, { title: 'New' })],
  ['publish', (actor, id) => documents.act(actor, 'publish', id)],
  ['delete', (actor, id) => documents.delete(actor, id)],
])('refuses the retry of a member who may no longer %s', async (_action, write) => {
  const { tenant, admin } = await createWorld();
  const [{ id }, key] = [await addDocument(tenant), unique()];
  const send = async () => {
    const actor = await actorIn(tenant, admin);
    return withIdempotencyKey(
      key,
      async () => 'same',
      () => write(actor, id),
    );
  };
  expect(await send()).toEqual(await send());
  await setRoles(tenant, admin, []);
  await expect(send()).rejects.toMatchObject({ code: 'forbidden' });
});

it('gives a retry only the fields and records that can still be read', async () => {
  const { tenant, admin, actor } = await createWorld();
  const { id } = await addCar(tenant, 'north', { purchase: { dealer: 'Ames', price: 1 } });
  const key = unique();
  const send = (who) =>
    withIdempotencyKey(
      key,
      async () => 'same',
      () => cars.update(who, id, { name: 'Van' }),
    );
  const holding = async (...actions) => {
    const { user } = await actorWith(
      tenant,
      actions.map((action) => ({ action, resource: 'car' })),
    );
    const { roleId } = await db().roleAssignment.findFirst({ where: { userId: user.id } });
    await setRoles(tenant, admin, [roleId]);
    return actorIn(tenant, admin);
  };
  expect((await send(actor)).purchase).toEqual({ dealer: 'Ames', price: 1 });
  expect((await send(await holding('read', 'update'))).purchase).toEqual({ dealer: 'Ames' });
  expect(await send(await holding('update'))).toEqual({ id });
});
