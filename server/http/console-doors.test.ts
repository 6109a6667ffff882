/** @module-tag slow */

import { randomUUID } from 'node:crypto';
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, inject, it, vi } from 'vitest';
import { PERMISSION_FIELD } from '@/lib/api-keys';
import {
  addDelegate,
  administered,
  createOperator,
  grants,
  policyOf,
  roleOf,
} from '@/test/console';
import { addMember, createTeam, newClient, newEmail } from '@/test/factories';
import { startIssuer } from '@/test/issuer';
import { createApiKey } from '../api-keys/keys';
import { listTestCases, saveTestCase } from '../console/test-cases';
import { db } from '../database/client';
import { signer } from '../oauth/keys';
import { inviteMember } from '../tenants/invitations';
import { cookieCaller } from './caller';

// Cookies exist only inside a request that Next serves.
vi.mock('./caller');
vi.mock('./cookies');

const [OK, NO, GONE] = [200, 403, 404];
// What a viewer, a delegated admin and the tenant's admin get.
const EVERYONE = [OK, OK, OK];
const DELEGATES = [NO, OK, OK];
const ADMINS = [NO, NO, OK];
const ITS_READERS = [GONE, GONE, OK];
const OPERATORS = [NO, NO, NO];

const inTenant = 'api/t/[tenant]';
const role = (permissions) => ({
  kind: 'roles',
  id: 'mine',
  basis: '',
  definition: roleOf('mine', permissions),
});
const policy = {
  kind: 'policies',
  id: 'mine',
  basis: '',
  definition: policyOf('mine', { actions: ['read'], resources: ['apiKey'] }),
};
const [within, beyond] = [role(grants('member', 'read')), role(grants('auditLog', 'read'))];
const question = { action: 'read', resource: 'member' };

/** `$name` stands for that id of the world. A route takes `params`, `query` and `body`, an action its fields. */
const TABLE = [
  [`${inTenant}/permissions GET`, {}, EVERYONE],
  [`${inTenant}/members GET`, {}, DELEGATES],
  ...['PUT', 'DELETE'].flatMap((method) => [
    [
      `${inTenant}/members/[userId]/roles/[roleId] ${method}`,
      { params: { userId: '$member', roleId: 'viewer' } },
      DELEGATES,
    ],
    [
      `${inTenant}/members/[userId]/roles/[roleId] ${method}`,
      { params: { userId: '$member', roleId: 'admin' } },
      ADMINS,
    ],
  ]),
  [`${inTenant}/invitations GET`, {}, DELEGATES],
  [`${inTenant}/invitations POST`, { body: { email: '$email', roles: ['viewer'] } }, DELEGATES],
  [`${inTenant}/invitations POST`, { body: { email: '$email', roles: ['admin'] } }, ADMINS],
  [`${inTenant}/invitations/[id] DELETE`, { params: { id: '$invitation' } }, DELEGATES],
  [`${inTenant}/invitations/bulk POST`, { body: '$email' }, DELEGATES],
  [`${inTenant}/api-keys GET`, {}, ADMINS],
  [`${inTenant}/api-keys POST`, { body: { name: 'Key', permissions: ['read:member'] } }, ADMINS],
  [`${inTenant}/api-keys/[id] DELETE`, { params: { id: '$key' } }, ITS_READERS],
  [`${inTenant}/audit GET`, {}, ADMINS],
  [`${inTenant}/audit/export GET`, {}, ADMINS],
  [`${inTenant}/choices GET`, { query: { of: 'member' } }, DELEGATES],
  [`${inTenant}/drafts/basis GET`, { query: { kind: 'roles', id: 'admin' } }, DELEGATES],
  [`${inTenant}/drafts/check POST`, { body: within }, DELEGATES],
  ...['preview', 'save'].flatMap((step) => [
    [`${inTenant}/drafts/${step} POST`, { body: within }, DELEGATES],
    [`${inTenant}/drafts/${step} POST`, { body: beyond }, ADMINS],
    [`${inTenant}/drafts/${step} POST`, { body: policy }, ADMINS],
  ]),
  [
    't/[tenant]/members changeRole',
    { userId: '$member', assign: 'viewer', endsAt: '2090-01-01' },
    DELEGATES,
  ],
  ['t/[tenant]/members changeRole', { userId: '$member', assign: 'admin' }, ADMINS],
  [
    't/[tenant]/members saveAttributes',
    { userId: '$member', 'attribute department': 'Legal' },
    ADMINS,
  ],
  ...['changeStatus', 'remove'].flatMap((action) => [
    [`t/[tenant]/members ${action}`, { userId: '$member' }, DELEGATES],
    [`t/[tenant]/members ${action}`, { userId: '$secondAdmin' }, ADMINS],
  ]),
  ['t/[tenant]/members saveExternalId', { userId: '$member', externalId: 'erp|7' }, ADMINS],
  ['t/[tenant]/resource-types saveType', { name: 'invoice', actions: 'pay' }, ADMINS],
  ['t/[tenant]/resource-types deleteType', { type: 'invoice' }, ADMINS],
  ['t/[tenant]/resource-types saveMemberAttributes', { attributes: 'limit: number' }, ADMINS],
  ['t/[tenant]/members addLocation', { name: 'Harbour' }, DELEGATES],
  ['t/[tenant]/invitations invite', { email: '$email' }, DELEGATES],
  ['t/[tenant]/invitations cancel', { id: '$invitation' }, DELEGATES],
  [
    't/[tenant]/api-keys createKey',
    { name: 'Key', expiresInDays: '7', [`${PERMISSION_FIELD}read:member`]: 'on' },
    ADMINS,
  ],
  ['t/[tenant]/api-keys revokeKey', { id: '$key' }, ITS_READERS],
  ['t/[tenant]/access saveTest', { ...question, member: '$member', isAllowed: 'true' }, ADMINS],
  ['t/[tenant]/access deleteTest', { id: '$test' }, ADMINS],
  ['t/[tenant]/security saveSecurity', { 'kind totp': 'on' }, ADMINS],
  [
    't/[tenant]/security saveIssuer',
    { issuer: '$issuer', clientId: 'id', clientSecret: 'secret' },
    ADMINS,
  ],
  ['t/[tenant]/security removeIssuer', {}, ADMINS],
  ['platform/apps create', { name: 'Wiki' }, OPERATORS],
  ...['update', 'replaceSecret', 'remove'].map((action) => [
    `platform/apps ${action}`,
    { id: '$app', name: 'Wiki' },
    OPERATORS,
  ]),
  ['platform/apps rotateKey', {}, OPERATORS],
  ['platform/apps withdrawKey', { id: '$signingKey' }, OPERATORS],
  ['api/audit GET', {}, OPERATORS],
  ['api/audit/export GET', {}, OPERATORS],
  ['api/users/import POST', { body: 'email\n$email' }, OPERATORS],
  ['api/users/[id]/lock DELETE', { params: { id: '$member' } }, OPERATORS],
  ...['changeUserStatus', 'unlockUser', 'forceReset', 'resetMfa', 'endSessions'].map((action) => [
    `platform/users ${action}`,
    { id: '$member' },
    OPERATORS,
  ]),
  [
    'platform/users changeGlobalRole',
    { id: '$member', roleId: 'managed', isHeld: 'true' },
    OPERATORS,
  ],
  ['platform/users impersonate', { id: '$member', reason: 'Support', minutes: '5' }, OPERATORS],
  ['platform/users stopImpersonating', {}, EVERYONE],
  ['platform/workspaces rename', { slug: '$tenant', name: 'Mine' }, OPERATORS],
  ['platform/workspaces appoint', { slug: '$tenant', email: '$viewerEmail' }, OPERATORS],
  ['platform/workspaces erase', { slug: '$tenant', confirmation: '$tenant' }, OPERATORS],
];

const fileOf = (folder) =>
  join(process.cwd(), 'app', folder, folder.startsWith('api') ? 'route.ts' : 'actions.ts');

const issuer = await startIssuer();
afterAll(issuer.stop);

async function createWorld() {
  const { tenant, actor, admin, viewer } = await administered();
  const member = await addMember(tenant, ['viewer']);
  await saveTestCase(actor, { ...question, member: admin.id, isAllowed: true });
  const ids = {
    ...{ tenant: tenant.slug, member: member.id, email: newEmail(), viewerEmail: viewer.email },
    secondAdmin: (await addMember(tenant, ['admin'])).id,
    invitation: (await inviteMember(actor, { email: newEmail() })).id,
    key: (await createApiKey(actor, { name: 'Key', permissions: ['read:member'] })).id,
    issuer: issuer.url,
    app: (await db().app.create({ data: { name: 'App', secretHash: 'hash' } })).id,
    signingKey: (await signer()).kid,
    test: (await listTestCases(actor))[0].id,
  };
  return { ids, people: [viewer, await addDelegate(tenant), admin] };
}

async function knock(door, given, user, ids) {
  const [folder, name] = door.split(' ');
  const handler = (await import(fileOf(folder)))[name];
  const input = JSON.parse(JSON.stringify(given).replace(/\$(\w+)/g, (_all, id) => ids[id]));
  vi.mocked(cookieCaller).mockResolvedValue(
    user && {
      user,
      client: newClient(),
      fingerprint: 'mocked',
      session: { id: randomUUID(), userId: user.id, claims: {}, createdAt: Date.now() },
    },
  );

  if (folder.startsWith('api')) {
    const { params, query, body } = input;
    const init = {
      method: name,
      headers: { 'sec-fetch-site': 'same-origin' },
      body: typeof body === 'object' ? JSON.stringify(body) : body,
    };
    const response = await handler(
      new Request(`http://localhost/?${new URLSearchParams(query)}`, init),
      { params: { ...params, tenant: ids.tenant } },
    );
    await response.text();
    return response.ok ? OK : response.status;
  }
  const form = new FormData();
  for (const [field, value] of Object.entries({
    ...input,
    ...(folder.startsWith('t/') && { tenant: ids.tenant }),
  }))
    form.set(field, value);
  const { failure } = await handler({}, form).catch((error) =>
    error.digest?.startsWith('NEXT_REDIRECT') ? {} : Promise.reject(error),
  );
  return failure?.status ?? OK;
}

let [stranger, operator] = [];
beforeAll(async () => {
  [stranger, operator] = [(await createTeam()).admin, (await createOperator()).user];
});

it.each(TABLE)('answers each caller at %s %j', async (door, input, expected) => {
  let world = await createWorld();
  const changes = () => db().auditEvent.count({ where: { type: { not: 'access.denied' } } });
  const callers = [
    ['anonymous', () => null, 401],
    ["another tenant's admin", () => stranger, door.includes('[tenant]') ? GONE : expected[0]],
    ...['viewer', 'delegated admin', 'admin'].map((who, index) => [
      who,
      () => world.people[index],
      expected[index],
    ]),
    ...(expected === OPERATORS ? [['operator', () => operator, OK]] : []),
  ];
  for (const [index, [who, user, status]] of callers.entries()) {
    const before = await changes();
    expect(await knock(door, input, user(), world.ids), who).toBe(status);
    if (status !== OK) expect(await changes(), who).toBe(before);
    else if (index < callers.length - 1 && (await changes()) > before) world = await createWorld();
  }
});

it('has a row for every action and route of the console and the platform', async () => {
  const files = readdirSync('app', { recursive: true })
    .map((file) => file.replaceAll('\\', '/'))
    .filter((file) => !inject('productFiles').includes(`app/${file}`))
    // server/admin/routes.test.ts knocks at each route behind this one.
    .filter((file) => !file.includes('/admin/[...path]/'))
    .filter((file) => /^(t|platform|api\/(t|users|audit))\/(.*\/)?(route|actions)\.ts$/.test(file));
  const doors = [];
  for (const folder of files.map((file) => file.replace(/\/\w+\.ts$/, '')))
    doors.push(...Object.keys(await import(fileOf(folder))).map((name) => `${folder} ${name}`));
  const advice = 'Give a new door a row in TABLE, or put it in a route group named (product)';
  expect(new Set(TABLE.map(([door]) => door)), advice).toEqual(new Set(doors));
});
