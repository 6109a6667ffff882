import { expect, it } from 'vitest';
import { jarOf, submit } from '@/test/actions';
import { actorIn, actorWith, createTeam, setRoles, unique } from '@/test/factories';
import { tokensFor, whileCommitting } from '@/test/helpers';
import { assets, documents } from '@/test/product/guarded/models';
import { addAsset, addDocument } from '@/test/product/guarded/records';
import { ASSET } from '@/test/product/guarded/resources';
import { clientWith } from '@/test/routes';
import { db } from '../../database/client';
import { tenantAction } from '../../http/action';
import { withIdempotencyKey } from '../../idempotency/once';

async function createWorld() {
  const team = await createTeam();
  const send = clientWith((await tokensFor(team.admin)).accessToken, `/api/t/${team.tenant.slug}`);
  return { ...team, send, actor: await actorIn(team.tenant, team.admin) };
}

// As a product writes them: `seen` has the version that the form was opened at.
const saveDocument = tenantAction(async (actor, { id, title }, seen) => {
  await documents.update(actor, id, { title }, seen);
});
const actOnDocument = tenantAction(async (actor, { id, intent }, seen) => {
  await (intent === 'delete'
    ? documents.delete(actor, id, seen)
    : documents.act(actor, intent, id, seen));
});

const ifMatch = ({ headers }) => ({ 'if-match': headers.get('etag') });

it.each(['wholes', 'parts'])(
  'holds writes to %s, which have no version column, to If-Match',
  async (kind) => {
    const { tenant, send } = await createWorld();
    const wholeId = kind === 'parts' ? (await addAsset(tenant, 'north')).id : null;
    const path = `/assets/${(await addAsset(tenant, 'north', { wholeId })).id}`;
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
  const { id } = await addAsset(tenant, 'north');
  const version = assets.versionOf(await assets.get(actor, id));
  const outcome = await whileCommitting(
    (tx) => tx.gatehouseAsset.update({ where: { id }, data: { name: 'Theirs' } }),
    () => assets.update(actor, id, { name: 'Mine' }, { version }),
  );
  expect(outcome).toBe('stale');
});

it('tells nothing of a hidden field by a version, or by a refusal', async () => {
  const { tenant } = await createWorld();
  // The price is restricted, so these do not open it.
  const actor = await actorWith(
    tenant,
    ['read', 'update'].map((action) => ({ action, resource: ASSET })),
  );
  const { id } = await addAsset(tenant, 'north', { purchase: { dealer: 'Ames', price: 1 } });
  const versionNow = async () => assets.versionOf(await assets.get(actor, id));
  const buy = (purchase) => db().gatehouseAsset.update({ where: { id }, data: { purchase } });

  const version = await versionNow();
  await buy({ dealer: 'Ames', price: 2 });
  expect(await versionNow()).toBe(version);
  const renamed = await assets.update(actor, id, { name: 'Van' }, { version });
  await buy({ dealer: 'Bell', price: 2 });
  expect(await versionNow()).not.toBe(assets.versionOf(renamed));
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
  const { id } = await addAsset(tenant, 'north', { purchase: { dealer: 'Ames', price: 1 } });
  const key = unique();
  const send = (who) =>
    withIdempotencyKey(
      key,
      async () => 'same',
      () => assets.update(who, id, { name: 'Van' }),
    );
  const holding = async (...actions) => {
    const { user } = await actorWith(
      tenant,
      actions.map((action) => ({ action, resource: ASSET })),
    );
    const { roleId } = await db().roleAssignment.findFirst({ where: { userId: user.id } });
    await setRoles(tenant, admin, [roleId]);
    return actorIn(tenant, admin);
  };
  expect((await send(actor)).purchase).toEqual({ dealer: 'Ames', price: 1 });
  expect((await send(await holding('read', 'update'))).purchase).toEqual({ dealer: 'Ames' });
  expect(await send(await holding('update'))).toEqual({ id });
});
