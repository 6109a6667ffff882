import { refresh } from 'next/cache';
import { afterAll, expect, it, vi } from 'vitest';
import { answer, saveProfile } from '@/app/account/actions';
import { update } from '@/app/platform/apps/actions';
import { rename } from '@/app/platform/workspaces/actions';
import {
  changeRole,
  remove,
  saveAttributes,
  saveExternalId,
} from '@/app/t/[tenant]/members/actions';
import {
  deleteType,
  saveMemberAttributes,
  saveType,
} from '@/app/t/[tenant]/resource-types/actions';
import { saveIssuer, saveSecurity } from '@/app/t/[tenant]/security/actions';
import { jarOf, submit } from '@/test/actions';
import { administered, createOperator } from '@/test/console';
import { unique } from '@/test/factories';
import { configure } from '@/test/flows';
import { tokensFor } from '@/test/helpers';
import { startIssuer } from '@/test/issuer';
import { clientWith } from '@/test/routes';
import { db } from './database/client';
import { getTenantIssuer } from './federation/tenant-issuer';
import { getApp } from './oauth/apps';
import { getTenant } from './platform/tenants';
import { getProfile, profileVersion } from './self-service/profile';
import { assignRole, rolesVersion } from './tenants/assignments';
import { createLocation } from './tenants/locations';
import { getMember } from './tenants/members';
import { setMemberStatus, standingVersion } from './tenants/membership';
import { changeOwnCatalog, getOwnCatalog } from './tenants/own-catalog';
import { getTenantSecurity } from './tenants/security';
import { versionOf } from './versions';

const issuer = await startIssuer();
afterAll(issuer.stop);

async function createWorld() {
  const team = await administered();
  await changeOwnCatalog(team.actor, () => ({ resources: { invoice: { actions: ['read'] } } }));
  const { slug } = team.tenant;
  const { id } = await db().app.create({ data: { name: 'App' } });
  const hidden = { id, tenant: slug, slug, userId: team.viewer.id, type: 'invoice' };
  return { ...team, hidden, operator: await createOperator() };
}

const ofType = async ({ actor }) => versionOf((await getOwnCatalog(actor)).resources.invoice);

/** Each with its action, the version on its page, and what is typed in the tab with this number. */
const FORMS = {
  security: [
    saveSecurity,
    async ({ actor }) => {
      const { offered: _offered, ...security } = await getTenantSecurity(actor);
      return versionOf(security);
    },
    (tab) => ({ 'kind totp': 'on', maxSignInHours: `${tab}0` }),
  ],
  'declared member attributes': [
    saveMemberAttributes,
    async ({ actor }) => versionOf((await getOwnCatalog(actor)).subjectAttributes ?? {}),
    (tab) => ({ attributes: `level${tab}: number` }),
  ],
  'resource type': [saveType, ofType, (tab) => ({ actions: `read, step${tab}` })],
  'member’s attributes': [
    saveAttributes,
    async ({ actor, viewer }) => versionOf((await getMember(actor, viewer.id)).attributes),
    (tab) => ({ 'attribute department': `Floor ${tab}` }),
  ],
  'external id': [
    saveExternalId,
    async ({ actor, viewer }) => versionOf((await getMember(actor, viewer.id)).externalId),
    (tab) => ({ externalId: `id-${tab}` }),
  ],
  'single sign-on': [
    saveIssuer,
    async ({ actor }) => versionOf((await getTenantIssuer(actor)).saved),
    (tab) => ({ issuer: issuer.url, clientId: `client-${tab}` }),
  ],
  app: [
    update,
    async ({ operator, hidden }) => {
      const { users: _users, ...app } = await getApp(operator, hidden.id);
      return versionOf(app);
    },
    (tab) => ({ name: `App ${tab}` }),
  ],
  profile: [
    saveProfile,
    async ({ actor }) => profileVersion(await getProfile(actor)),
    (tab) => ({ name: `Name ${tab}` }),
  ],
  'workspace name': [
    rename,
    async ({ operator, tenant }) =>
      versionOf({ name: (await getTenant(operator, tenant.slug)).name }),
    (tab) => ({ name: `Name ${tab}` }),
  ],
};

it.each(Object.keys(FORMS))('saves one of two %s forms that saw the same version', async (name) => {
  const [[action, versionNow, typed], world] = [FORMS[name], await createWorld()];
  const jar = await jarOf([rename, update].includes(action) ? world.operator.user : world.admin);
  const [seen, keys] = [await versionNow(world), [unique(), unique(), unique()]];
  const send = (tab, version) =>
    submit(
      jar,
      action,
      { ...world.hidden, clientSecret: 'secret', ...typed(tab) },
      { version, key: keys[tab] },
    );

  const answers = await Promise.all([send(1, seen), send(2, seen)]);
  expect(answers.map(({ failure }) => failure?.code).sort()).toEqual(['stale', undefined]);
  const [winner, loser] = answers[0].failure ? [2, 1] : [1, 2];
  const saved = await versionNow(world);

  // The winner's retry after a lost answer is no conflict with itself.
  expect((await send(winner, seen)).failure).toBeUndefined();
  vi.mocked(refresh).mockClear();
  expect((await send(loser, seen)).failure).toMatchObject({ status: 409, values: typed(loser) });
  expect(refresh).toHaveBeenCalledOnce();
  expect(await versionNow(world)).toBe(saved);

  expect((await send(loser, saved)).failure).toBeUndefined();
  expect([seen, saved]).not.toContain(await versionNow(world));
});

it('neither deletes a type that has changed, nor brings back one that was deleted', async () => {
  const world = await createWorld();
  const [jar, version] = [await jarOf(world.admin), await ofType(world)];
  const edit = { ...world.hidden, actions: 'read, pay' };
  await submit(jar, saveType, edit, { version });
  expect((await submit(jar, deleteType, world.hidden, { version })).failure.code).toBe('stale');

  const next = { version: await ofType(world) };
  expect(await submit(jar, deleteType, world.hidden, next)).toEqual({});
  expect((await submit(jar, saveType, edit, next)).failure.message).toContain('deleted this type');
  expect((await getOwnCatalog(world.actor)).resources).toEqual({});
});

it.each([
  ['the profile', ({ admin }) => [admin, '/api/account'], 'name'],
  [
    'a member’s attributes',
    ({ admin, tenant, viewer }) => [
      admin,
      `/api/t/${tenant.slug}/admin/subjects/${viewer.id}/attributes`,
    ],
    'department',
  ],
  [
    'an account’s attributes',
    ({ operator, viewer }) => [
      operator.user,
      `/api/platform/admin/subjects/${viewer.id}/attributes`,
    ],
    'department',
  ],
])('holds a PATCH of %s to its If-Match, if it has one', async (_what, place, field) => {
  const [user, path] = place(await createWorld());
  const send = clientWith((await tokensFor(user)).accessToken);
  const etag = (await send(`GET ${path}`)).headers.get('etag');
  const patch = async (value, tag) =>
    (await send(`PATCH ${path}`, { [field]: value }, tag && { 'if-match': tag })).body?.code;

  expect([await patch('One', `W/${etag}`), await patch('Two', etag)]).toEqual([undefined, 'stale']);
  expect((await send(`GET ${path}`)).body[field]).toBe('One');
  expect([await patch('Three', '*'), await patch('Four')]).toEqual([undefined, undefined]);
});

it('does not take away an end date that the page did not show', async () => {
  const { actor, admin, viewer, hidden } = await createWorld();
  const versionNow = async () => rolesVersion((await getMember(actor, viewer.id)).assignments);
  const [jar, opened] = [await jarOf(admin), await versionNow()];
  const give = async (assign, version) =>
    (await submit(jar, changeRole, { ...hidden, assign }, { version })).failure?.code;
  await assignRole(actor, viewer.id, 'editor', { endsAt: '2999-01-31T10:00:00.123Z' });

  expect([await give('editor', opened), await give('author', opened)]).toEqual([
    'stale',
    undefined,
  ]);
  expect(await give('editor', await versionNow())).toBeUndefined();
});

it.each([
  ['its end date is replaced', changeRole, { assign: 'editor' }],
  ['it is taken away', changeRole, { revoke: 'editor' }],
  ['its holder is removed', remove, {}],
])(
  'keeps another admin’s change to a role at a location when %s',
  async (_what, action, fields) => {
    const { actor, admin, viewer, hidden } = await createWorld();
    const [{ id: location }, jar] = [
      await createLocation(actor, { name: 'North' }),
      await jarOf(admin),
    ];
    const versionNow = async () => {
      const member = await getMember(actor, viewer.id);
      return action === remove ? standingVersion(member) : rolesVersion(member.assignments);
    };
    const send = async (version) =>
      (await submit(jar, action, { ...hidden, location, ...fields }, { version })).failure?.code;
    await assignRole(actor, viewer.id, 'editor', { location, endsAt: '2998-01-31' });
    const opened = await versionNow();
    await assignRole(actor, viewer.id, 'editor', { location, endsAt: '2999-01-31' });

    expect([await send(opened), await send(await versionNow())]).toEqual(['stale', undefined]);
  },
);

it('does not remove a member whom another admin has restored', async () => {
  const { actor, admin, viewer, hidden } = await createWorld();
  await setMemberStatus(actor, viewer.id, 'suspended');
  const version = standingVersion(await getMember(actor, viewer.id));
  await setMemberStatus(actor, viewer.id, 'active');
  expect((await submit(await jarOf(admin), remove, hidden, { version })).failure.code).toBe(
    'stale',
  );
});

it('records no consent to a text that came after the page was opened', async () => {
  const { admin } = await createWorld();
  const [jar, fields] = [await jarOf(admin), { id: 'news', isAccepted: 'true' }];
  configure({ consents: [{ id: 'news', text: 'Send me news', version: '2' }] });
  expect((await submit(jar, answer, fields, { version: '1' })).failure.code).toBe('stale');
  expect(await db().consentRecord.count({ where: { userId: admin.id } })).toBe(0);
  expect(await submit(jar, answer, fields, { version: '2' })).toEqual({});
});

it('names a value whatever the order of its keys', () => {
  expect(versionOf({ a: 1n, b: { c: 1, d: 2 } })).toBe(versionOf({ b: { d: 2, c: 1 }, a: 1n }));
  expect(versionOf({ at: new Date(1) })).not.toBe(versionOf({ at: new Date(2) }));
});
