import { refresh } from 'next/cache';
import { expect, it, onTestFinished, vi } from 'vitest';
import { createWorkspace } from '@/app/new-workspace/actions';
import { create, replaceSecret } from '@/app/platform/apps/actions';
import { createKey } from '@/app/t/[tenant]/api-keys/actions';
import { invite } from '@/app/t/[tenant]/invitations/actions';
import { addLocation } from '@/app/t/[tenant]/members/actions';
import { saveType } from '@/app/t/[tenant]/resource-types/actions';
import { PERMISSION_FIELD } from '@/lib/api-keys';
import { jarOf, submit } from '@/test/actions';
import { administered, createOperator, keyOf, policyOf, roleOf } from '@/test/console';
import { addMember, newEmail, setRoles, unique } from '@/test/factories';
import { subjectsTo } from '@/test/flows';
import { breakAudit, everythingStored, passSeconds, tokensFor } from '@/test/helpers';
import { clientWith } from '@/test/routes';
import { hashToken } from '../crypto/tokens';
import { db } from '../database/client';
import { Prisma } from '../database/generated/client';
import { tenantAction } from '../http/action';
import { sweep } from '../sweep';
import { createLocation } from '../tenants/locations';
import { pack, unpack } from './packing';

const DAY = 24 * 60 * 60;
const newKey = () => ({ 'idempotency-key': unique() });
const KEY = { name: 'Nightly', permissions: ['read:member'] };
const MAKING = [
  'api-key.created',
  'invitation.created',
  'tenant.created',
  'location.created',
  'role.saved',
  'policy.saved',
  'catalog.changed',
];

async function createWorld() {
  const team = await administered();
  const api = `/api/t/${team.tenant.slug}`;
  const as = async (user, prefix = api) => clientWith((await tokensFor(user)).accessToken, prefix);
  const events = () =>
    db().auditEvent.count({ where: { actorId: team.admin.id, type: { in: MAKING } } });
  return { ...team, api, as, events, send: await as(team.admin) };
}

const draft = (kind, definition) => ({ kind, id: definition.id, basis: '', definition });

it.each([
  ['an API key', '/api-keys', KEY],
  ['an invitation link', '/invitations', { email: newEmail(), delivery: 'link' }],
  ['a role', '/drafts/save', draft('roles', roleOf('clerk'))],
  [
    'a policy',
    '/drafts/save',
    draft('policies', policyOf('mine', { actions: ['read'], resources: ['apiKey'] })),
  ],
  ['a workspace', '/api/tenants', { name: 'Second' }],
])('makes %s once, and gives every try the same answer', async (_what, path, body) => {
  const { as, admin, api, events } = await createWorld();
  const [send, key] = [await as(admin, path.startsWith('/api/') ? '' : api), newKey()];
  const post = () => send(`POST ${path}`, body, key);

  const answers = [...(await Promise.all([post(), post(), post()])), await post()];
  expect(answers[0].status).toBeLessThan(300);
  for (const { status, body: given } of answers)
    expect([status, given]).toEqual([answers[0].status, answers[0].body]);
  expect(await events()).toBe(1);
});

it.each([
  [
    'an API key',
    createKey,
    { name: 'Job', expiresInDays: '7', [`${PERMISSION_FIELD}read:member`]: 'on' },
  ],
  ['an invitation link', invite, { email: newEmail(), delivery: 'link' }],
  ['a location', addLocation, { name: 'North' }],
  ['a resource type', saveType, { name: 'invoice', actions: 'read' }],
  ['a workspace', createWorkspace, { name: 'Second' }],
])('makes %s once from a form that is sent twice', async (_what, action, fields) => {
  const { admin, tenant, events } = await createWorld();
  const [jar, along] = [await jarOf(admin), { key: unique() }];
  const first = await submit(jar, action, { tenant: tenant.slug, ...fields }, along);
  expect(first.failure).toBeUndefined();
  expect(await submit(jar, action, { tenant: tenant.slug, ...fields }, along)).toEqual(first);
  expect(await events()).toBe(1);
});

it('makes an app, and then its next secret, once', async () => {
  const [jar, name] = [await jarOf((await createOperator()).user), unique()];
  const twice = async (action, fields) => {
    const along = { key: unique() };
    const first = await submit(jar, action, fields, along);
    expect(await submit(jar, action, fields, along)).toEqual(first);
    return first.result;
  };
  const { secret } = await twice(replaceSecret, { id: (await twice(create, { name })).id });
  expect(await db().app.findMany({ where: { name } })).toMatchObject([
    { secretHash: hashToken(secret) },
  ]);
});

it('mails an invitation once', async () => {
  const [{ send }, email, key] = [await createWorld(), newEmail(), newKey()];
  await send('POST /invitations', { email }, key);
  await send('POST /invitations', { email }, key);
  expect(await subjectsTo(email)).toHaveLength(1);
});

it('makes one for each request that has no key, or a key of its own', async () => {
  const { send, events } = await createWorld();
  for (const headers of [{}, {}, newKey(), newKey()]) await send('POST /api-keys', KEY, headers);
  expect(await events()).toBe(4);
});

it('refuses a key that comes with another body, or to another route', async () => {
  const [{ send, events }, key] = [await createWorld(), newKey()];
  await send('POST /api-keys', KEY, key);
  const refused = { status: 422, body: { code: 'idempotency_key_reused' } };
  expect(await send('POST /api-keys', { ...KEY, name: 'Other' }, key)).toMatchObject(refused);
  expect(await send('POST /invitations', { email: newEmail() }, key)).toMatchObject(refused);
  expect(await events()).toBe(1);
});

it('tells a form that was changed after a lost answer what became of both tries', async () => {
  const { admin, tenant } = await createWorld();
  const [jar, along] = [await jarOf(admin), { key: unique() }];
  await submit(jar, addLocation, { tenant: tenant.slug, name: 'Nroth' }, along);
  vi.mocked(refresh).mockClear();
  const { failure } = await submit(jar, addLocation, { tenant: tenant.slug, name: 'North' }, along);
  expect(failure).toMatchObject({ code: 'idempotency_key_reused', values: { name: 'North' } });
  expect(failure.message).toMatch(/earlier try was saved.*These were not saved/);
  expect(refresh).toHaveBeenCalledOnce();
});

it('keeps apart the keys of two users, and of a user and their API key', async () => {
  const [{ send, as, api, actor, tenant }, key] = [await createWorld(), newKey()];
  const others = [
    await as(await addMember(tenant, ['admin'])),
    clientWith(await keyOf(actor, 'invite:member'), api),
  ];
  const body = { email: newEmail(), delivery: 'link' };
  const links = new Set();
  for (const one of [send, ...others])
    links.add((await one('POST /invitations', body, key)).body.link);
  expect([...links]).toEqual(Array(3).fill(expect.stringContaining('/invite')));
});

it('gives no answer again to someone who has lost the right', async () => {
  const [{ send, tenant, admin }, key] = [await createWorld(), newKey()];
  const body = { email: newEmail(), delivery: 'link' };
  await send('POST /invitations', body, key);
  await setRoles(tenant, admin, ['viewer']);
  expect((await send('POST /invitations', body, key)).status).toBe(403);
});

it('stores neither the key nor the secret that it answers with', async () => {
  const [{ send }, key] = [await createWorld(), `key-${unique()}`];
  const { secret } = (await send('POST /api-keys', KEY, { 'idempotency-key': key })).body;
  const stored = await everythingStored();
  expect(stored).toContain('GatehouseIdempotencyKey');
  for (const hidden of [secret, key]) expect(stored).not.toContain(hidden);
});

it('keeps no key for a write that was rolled back', async () => {
  const [{ send }, before] = [await createWorld(), await db().gatehouseIdempotencyKey.count()];
  await breakAudit();
  expect((await send('POST /api-keys', KEY, newKey())).status).toBe(500);
  expect(await db().gatehouseIdempotencyKey.count()).toBe(before);
});

it('takes a corrected request under the key of one that was refused', async () => {
  const [{ send, viewer }, key] = [await createWorld(), newKey()];
  expect((await send('POST /invitations', { email: viewer.email }, key)).status).toBe(409);
  expect((await send('POST /invitations', { email: newEmail() }, key)).status).toBe(201);
});

it('finishes an action of two writes whose first try broke off between them', async () => {
  const { admin, tenant } = await createWorld();
  const between = vi.fn().mockRejectedValueOnce(new Error('Broke off'));
  const both = tenantAction(async (actor) => {
    await createLocation(actor, { name: 'North' });
    await between();
    await createLocation(actor, { name: 'South' });
  });
  const [jar, fields, along] = [await jarOf(admin), { tenant: tenant.slug }, { key: unique() }];
  expect((await submit(jar, both, fields, along)).failure.status).toBe(500);
  expect(await submit(jar, both, fields, along)).toEqual({});
  expect(await db().location.count({ where: { tenantId: tenant.id } })).toBe(2);
});

it.each(['', 'k'.repeat(256), 'clé'])('refuses the key "%s"', async (key) => {
  const { send, events } = await createWorld();
  const { status, body } = await send('POST /api-keys', KEY, { 'idempotency-key': key });
  expect([status, body.detail, await events()]).toEqual([
    400,
    expect.stringContaining('1 to 255'),
    0,
  ]);
});

it('forgets a key after a day, and sweeps it', async () => {
  onTestFinished(() => vi.useRealTimers());
  const [{ actor, api }, key, body] = [await createWorld(), newKey(), { email: newEmail() }];
  const send = clientWith(await keyOf(actor, 'invite:member'), api);
  const idOfTry = async () => (await send('POST /invitations', body, key)).body.id;
  const first = await idOfTry();
  passSeconds(DAY - 60);
  await sweep();
  expect(await idOfTry()).toBe(first);
  passSeconds(120);
  expect([first, undefined]).not.toContain(await idOfTry());
  passSeconds(2 * DAY);
  await sweep();
  expect(await db().gatehouseIdempotencyKey.count()).toBe(0);
});

it('gives back each kind of value that a column can hold', () => {
  const answer = {
    ...{ at: new Date(5), big: 2n ** 70n, price: new Prisma.Decimal('1.10'), none: null },
    ...{ bytes: new Uint8Array([0, 255]), json: { list: ['date', 5, [{}]] } },
  };
  expect(unpack(JSON.parse(JSON.stringify(pack(answer))))).toEqual(answer);
});
