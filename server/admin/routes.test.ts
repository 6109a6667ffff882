/** @module-tag slow */

import { expect, it } from 'vitest';
import {
  addAuditorRole,
  addDelegate,
  administered,
  createOperator,
  grants,
  keyOf,
  policyOf,
  roleOf,
  save,
  typesLoggedIn,
} from '@/test/console';
import { actorIn, addMember, createTeam, rolesOf } from '@/test/factories';
import { tokensFor } from '@/test/helpers';
import { clientWith } from '@/test/routes';
import { engine } from '../access/engine';
import { prismaStore } from '../access/store/prisma';
import { listVersions } from '../console/history';
import { saveTestCase } from '../console/test-cases';
import { db } from '../database/client';
import { DESK_ROUTES, PLATFORM_ROUTES, TENANT_ROUTES } from './routes';

const PLATFORM = '/api/platform/admin';
const baseOf = ({ slug }) => `/api/t/${slug}/admin`;
const as = async (user, base) => clientWith((await tokensFor(user)).accessToken, base);
const clerk = roleOf('clerk', grants('member', 'read'));
const quiet = policyOf('quiet', { actions: ['read'], resources: ['auditLog'] });

async function opened() {
  const team = await administered();
  return { ...team, send: await as(team.admin, baseOf(team.tenant)) };
}

it.each([
  ['roles', clerk, 'role'],
  ['policies', quiet, 'policy'],
])(
  'saves, lists, opens and deletes %s, with the console’s history and log',
  async (kind, definition, noun) => {
    const { tenant, actor, send } = await opened();
    const stored = { ...definition, scope: tenant.slug };
    expect((await send(`PUT /${kind}`, definition)).status).toBe(204);
    expect((await send(`GET /${kind}`)).body).toContainEqual(stored);
    expect((await send(`GET /${kind}/${definition.id}`)).body).toEqual(stored);
    expect((await send(`DELETE /${kind}/${definition.id}`)).status).toBe(204);
    for (const method of ['GET', 'DELETE'])
      expect((await send(`${method} /${kind}/${definition.id}`)).status).toBe(404);
    expect((await listVersions(actor, kind, definition.id)).latest).toBe(2);
    expect(await typesLoggedIn(tenant)).toEqual([
      'member.signed-in',
      `${noun}.saved`,
      `${noun}.deleted`,
    ]);
  },
);

it('refuses a write whose If-Match is stale', async () => {
  const { send } = await opened();
  const first = await send('PUT /roles', clerk, { 'if-none-match': '*' });
  const since = { 'if-match': first.headers.get('etag') };
  expect((await send('GET /roles/clerk')).headers.get('etag')).toBe(since['if-match']);
  expect((await send('PUT /roles', { ...clerk, name: 'Second' }, since)).status).toBe(204);
  for (const [route, headers] of [
    ['PUT /roles', since],
    ['PUT /roles', { 'if-none-match': '*' }],
    ['DELETE /roles/clerk', since],
  ])
    expect((await send(route, clerk, headers)).body.code).toBe('stale');
});

it('takes `If-Match: *` for any version, but not for none', async () => {
  const { send } = await opened();
  const some = { 'if-match': '*' };
  expect((await send('PUT /roles', clerk, some)).body.code).toBe('stale');
  await send('PUT /roles', clerk);
  expect((await send('PUT /roles', { ...clerk, name: 'Second' }, some)).status).toBe(204);
  expect((await send('PUT /catalog', (await send('GET /catalog')).body, some)).status).toBe(204);
});

it('gives and takes roles, and merges attributes', async () => {
  const { tenant, viewer, send } = await opened();
  const [member, scope] = [`/subjects/${viewer.id}`, tenant.slug];
  await db().location.create({ data: { tenantId: tenant.id, id: 'A', name: 'A' } });
  await db().user.update({ where: { id: viewer.id }, data: { attributes: { plan: 'private' } } });
  await send(`POST ${member}/roles`, { roleId: 'admin', location: 'A' });
  for (const isChanged of [true, false])
    expect((await send(`POST ${member}/roles`, { roleId: 'author', scope })).body).toEqual({
      isChanged,
    });
  expect((await send(`GET ${member}/roles`)).body).toEqual(['author', 'viewer']);
  expect((await send(`DELETE ${member}/roles/viewer?scope=${scope}`)).body).toEqual({
    isChanged: true,
  });
  expect((await send(`GET ${member}/scoped-roles`)).body).toEqual([{ role: 'author', scope }]);

  await send(`PATCH ${member}/attributes`, { department: 'Legal' });
  expect((await send(`GET ${member}/attributes`)).body).toEqual({ department: 'Legal' });
  expect((await send(`GET ${member}`)).body.attributes).toEqual({ department: 'Legal' });
});

it('never applies here what names another scope, or a term that it does not know', async () => {
  const { tenant, viewer, send } = await opened();
  for (const [route, body] of [
    ['PUT /roles', { ...clerk, scope: 'other' }],
    ['PUT /roles', { ...clerk, scope: '*' }],
    ['PUT /roles', quiet],
    [`POST /subjects/${viewer.id}/roles`, { roleId: 'admin', scope: 'other' }],
    [`POST /subjects/${viewer.id}/roles`, { roleId: 'admin', until: '2090-01-01' }],
    [`DELETE /subjects/${viewer.id}/roles/viewer?scope=other`],
  ])
    expect((await send(route, body)).status, route).toBe(400);
  expect(await typesLoggedIn(tenant)).toEqual(['member.signed-in']);
});

it('keeps the console’s guards: no escalation, no lockout, no broken test case', async () => {
  const { tenant, actor, admin, viewer, send } = await opened();
  const delegate = await as(await addDelegate(tenant), baseOf(tenant));
  await saveTestCase(actor, {
    member: admin.id,
    action: 'read',
    resource: 'auditLog',
    isAllowed: true,
  });
  for (const [sender, route, body, code] of [
    [delegate, 'PUT /roles', roleOf('spy', grants('auditLog', 'read')), 'forbidden'],
    [delegate, 'PUT /policies', quiet, 'forbidden'],
    [delegate, `POST /subjects/${viewer.id}/roles`, { roleId: 'admin' }, 'forbidden'],
    [delegate, `PATCH /subjects/${viewer.id}/attributes`, { department: 'Legal' }, 'forbidden'],
    [delegate, `PUT /subjects/${viewer.id}/external-id`, { externalId: 'x' }, 'forbidden'],
    [send, `POST /subjects/${viewer.id}/roles`, { roleId: 'operator' }, 'not_found'],
    [send, `DELETE /subjects/${admin.id}/roles/admin`, undefined, 'last_admin'],
    [
      send,
      'PUT /policies',
      policyOf('shut', { actions: ['edit'], resources: ['policy'] }),
      'last_admin',
    ],
    [send, 'PUT /policies', quiet, 'tests_failed'],
  ])
    expect((await sender(route, body)).body.code, route).toBe(code);
});

it('lets a key write policies and give out more than it has only with delegate:role', async () => {
  const { tenant, actor, viewer } = await opened();
  const roleId = await addAuditorRole(tenant);
  const rights = ['read:policy', 'edit:policy', 'assign:role'];
  for (const [more, statuses] of [
    [[], [403, 403]],
    [['delegate:role'], [204, 200]],
  ]) {
    const send = clientWith(await keyOf(actor, ...rights, ...more), baseOf(tenant));
    const answers = [
      await send('PUT /policies', quiet),
      await send(`POST /subjects/${viewer.id}/roles`, { roleId }),
    ];
    expect(answers.map(({ status }) => status)).toEqual(statuses);
    expect((await send('PUT /roles', clerk)).status).toBe(403);
  }
  expect(await rolesOf(tenant, viewer)).toEqual([roleId, 'viewer']);
});

it('opens no route to a stranger or a viewer, and none of the platform’s to an admin or an operator’s key', async () => {
  const { tenant, admin, viewer } = await opened();
  const operator = await createOperator();
  const operatorKey = await keyOf(
    await actorIn(tenant, operator.user),
    'edit:role',
    'read:role',
    'delegate:role',
  );
  for (const [send, routes, status] of [
    [clientWith(undefined, baseOf(tenant)), TENANT_ROUTES, 401],
    [await as((await createTeam()).admin, baseOf(tenant)), TENANT_ROUTES, 404],
    [await as(viewer, baseOf(tenant)), TENANT_ROUTES, 403],
    [clientWith(undefined, PLATFORM), PLATFORM_ROUTES, 401],
    [await as(admin, PLATFORM), PLATFORM_ROUTES, 403],
    [clientWith(operatorKey, PLATFORM), PLATFORM_ROUTES, 403],
  ]) {
    for (const { route, body } of [...DESK_ROUTES, ...routes]) {
      const valid = route.includes('/subjects') ? { roleId: 'viewer' } : clerk;
      expect((await send(route.replace(/{\w+}/g, viewer.id), body && valid)).status, route).toBe(
        status,
      );
    }
  }
});

it('lets an operator edit what all share, but not so as to shut themselves out', async () => {
  const send = await as((await createOperator()).user, PLATFORM);
  expect(
    (await send('PUT /policies', policyOf('shut', { actions: ['*'], resources: ['*'] }))).body.code,
  ).toBe('last_admin');
  expect((await send('PUT /roles', { ...clerk, id: 'shared' })).status).toBe(204);
  expect(await engine.admin.getRole('shared', { scope: 'anywhere' })).not.toBeNull();
  expect((await send('DELETE /roles/shared')).status).toBe(204);
  const logged = await db().auditEvent.findMany({
    where: { tenantId: null, type: { startsWith: 'role.' } },
    orderBy: { id: 'asc' },
  });
  expect(logged.map(({ type }) => type)).toEqual(['role.saved', 'role.deleted']);
});

it('lets only an operator mend a tenant whose rules no longer compile', async () => {
  const { tenant, send } = await opened();
  const broken = roleOf('broken', grants('member', 'fly'), { scope: tenant.slug });
  await prismaStore().change(tenant.slug, (writer) => writer.put('roles', broken));
  await engine.invalidate(tenant.slug);
  expect((await send('DELETE /roles/broken')).body.detail).toContain('Ask an operator');

  const operator = await as((await createOperator()).user, baseOf(tenant));
  expect((await operator('DELETE /roles/broken')).status).toBe(204);
  expect((await send('GET /roles')).status).toBe(200);
  expect(await typesLoggedIn(tenant)).toContain('role.deleted');
});

it('lets a key delegate only while its maker may', async () => {
  const { actor, tenant, author, editor } = await opened();
  const rights = [...grants('role', 'read', 'assign'), ...grants('apiKey', 'create')];
  const staffing = (more) => roleOf('staffing', [...rights, ...more], { inherits: ['viewer'] });
  await save(actor, 'roles', staffing(grants('role', 'delegate')));
  const maker = await actorIn(tenant, await addMember(tenant, ['staffing']));
  await save(actor, 'roles', roleOf('reader', grants('apiKey', 'create')));
  const send = clientWith(await keyOf(maker, 'assign:role', 'delegate:role'), baseOf(tenant));
  const give = async ({ id }) =>
    (await send(`POST /subjects/${id}/roles`, { roleId: 'reader' })).status;

  expect(await give(author)).toBe(200);
  await save(actor, 'roles', staffing([]));
  expect(await give(editor)).toBe(403);
});

it('refuses to write over a catalog that has changed since it was read', async () => {
  const { send } = await opened();
  const basis = { 'if-match': (await send('GET /catalog')).headers.get('etag') };
  const put = (name) => send('PUT /catalog', { subjectAttributes: { [name]: 'number' } }, basis);
  expect([(await put('first')).status, (await put('second')).body.code]).toEqual([204, 'stale']);
});

it('keeps tenants from the platform’s own policies, and free of a shared lock-out', async () => {
  const { send } = await opened();
  const operator = await as((await createOperator()).user, PLATFORM);
  const lock = policyOf('lock', { actions: ['edit'], resources: ['policy'] });
  expect((await operator('PUT /policies', lock)).body.code).toBe('last_admin');

  const own = policyOf('no-export', { actions: ['export'], resources: ['account'] });
  expect((await operator('PUT /policies', own)).status).toBe(204);
  expect((await send('GET /stored')).body.policies).toEqual([]);
  await operator('DELETE /policies/no-export');
});

it('lets no operator take a global role that shuts them out', async () => {
  const { user } = await createOperator();
  const send = await as(user, PLATFORM);
  const idle = roleOf('idle', [{ action: 'operate', resource: 'account', effect: 'deny' }]);
  await send('PUT /roles', idle);
  const { body } = await send(`POST /subjects/${user.id}/roles`, { roleId: 'idle' });
  expect(body.code).toBe('last_admin');
  expect((await send('DELETE /roles/idle')).status).toBe(204);
});

it.each(['it', 'a role of the tenant that inherits from it', 'it globally'])(
  'refuses a deny in a shared role while a tenant’s only admin holds %s',
  async (held) => {
    const { admin, viewer, send } = await opened();
    const operator = await as((await createOperator()).user, PLATFORM);
    const shared = roleOf(`shared-${held.length}`, grants('member', 'read'));
    const some = { 'if-match': '*' };
    expect((await operator('PUT /roles', shared, some)).body.code).toBe('stale');
    await operator('PUT /roles', shared);
    await send('PUT /roles', roleOf('heir', [], { inherits: [shared.id] }));
    const roleId = held.includes('inherits') ? 'heir' : shared.id;
    await (held.includes('globally') ? operator : send)(`POST /subjects/${admin.id}/roles`, {
      roleId,
    });

    const permissions = [{ action: 'edit', resource: 'policy', effect: 'deny' }];
    const deny = () => operator('PUT /roles', { ...shared, permissions }, some);
    expect((await deny()).body.code).toBe('last_admin');
    await operator('PUT /roles', roleOf('denier', permissions));
    const inheriting = await operator('PUT /roles', { ...shared, inherits: ['denier'] });
    expect(inheriting.body.code).toBe('last_admin');
    await send(`POST /subjects/${viewer.id}/roles`, { roleId: 'admin' });
    expect((await deny()).status).toBe(204);
  },
);
