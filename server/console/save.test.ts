import { expect, it } from 'vitest';
import {
  addDelegate,
  administered,
  draftOf,
  grants,
  policyOf,
  preview,
  roleOf,
  save,
  typesLoggedIn,
} from '@/test/console';
import { actorIn, addMember, assignAt, createTeam, newEmail } from '@/test/factories';
import { breakAudit, outcomes } from '@/test/helpers';
import { engine } from '../access/engine';
import { createApiKey } from '../api-keys/keys';
import { listEvents } from '../audit-log/log';
import { db } from '../database/client';
import { assignRole } from '../tenants/assignments';
import { inviteMember } from '../tenants/invitations';
import { createLocation } from '../tenants/locations';
import { getMember } from '../tenants/members';
import { setMemberStatus } from '../tenants/membership';
import { listVersions, openDefinition } from './history';
import { checkDraft } from './proposal';
import { saveDraft } from './save';
import { deleteTestCase, listTestCases, saveTestCase } from './test-cases';

const clerk = (...actions) => roleOf('clerk', grants('member', ...actions));
const ip = { field: 'environment.ip', operator: 'not_exists' };

it('keeps each version with its author, and records the change with before and after', async () => {
  const { tenant, actor } = await administered();
  for (const definition of [
    clerk('read'),
    clerk('read'),
    clerk('read', 'inspect'),
    'clerk',
    clerk('read'),
  ])
    await save(actor, 'roles', definition);

  const { versions } = await listVersions(actor, 'roles', 'clerk');
  expect(versions.map(({ number, definition, author }) => [number, definition, author])).toEqual([
    [4, clerk('read'), 'The Admin'],
    [3, null, 'The Admin'],
    [2, clerk('read', 'inspect'), 'The Admin'],
    [1, clerk('read'), 'The Admin'],
  ]);
  expect(await typesLoggedIn(tenant)).toEqual([
    'role.saved',
    'role.saved',
    'role.deleted',
    'role.saved',
  ]);
  expect((await listEvents(actor, {})).items[2]).toMatchObject({
    before: clerk('read'),
    after: clerk('read', 'inspect'),
  });
});

it('lets one of two saves from the same version through', async () => {
  const { actor } = await administered();
  for (const round of ['update', 'suspend']) {
    const drafts = await Promise.all(
      ['read', 'inspect'].map((action) => draftOf(actor, 'roles', clerk(action, round))),
    );
    expect(await outcomes(drafts.map((draft) => saveDraft(actor, draft)))).toEqual(['ok', 'stale']);
  }
});

it('notices a change made outside the console, and keeps it as a version', async () => {
  const { tenant, actor } = await administered();
  await save(actor, 'roles', clerk('read'));
  const draft = await draftOf(actor, 'roles', clerk('inspect'));
  await engine.admin.saveRole({ ...clerk('update'), scope: tenant.slug });

  await expect(saveDraft(actor, draft)).rejects.toMatchObject({ code: 'stale' });
  await save(actor, 'roles', clerk('inspect'));
  expect(
    (await listVersions(actor, 'roles', 'clerk')).versions.map(({ author }) => author),
  ).toEqual(['The Admin', null, 'The Admin']);
});

it('saves nothing that it cannot record', async () => {
  const { actor } = await administered();
  await breakAudit();
  await expect(save(actor, 'roles', clerk('read'))).rejects.toThrow('broken');
  await expect(openDefinition(actor, 'roles', 'clerk')).rejects.toMatchObject({ status: 404 });
});

it('confines a definition to its tenant, whatever scope it names', async () => {
  const [{ actor }, other] = [await administered(), await createTeam()];
  await save(actor, 'policies', {
    ...policyOf('all', { actions: ['read'], resources: ['auditLog'] }),
    scope: '*',
  });
  expect((await actorIn(other.tenant, other.admin)).access.canSome('read', 'auditLog')).toBe(true);
});

it.each([
  ['a built-in id', roleOf('admin'), 'built in'],
  ['the name of another', roleOf('mine', [], { name: 'viewer' }), 'already a role called'],
  [
    "the operator's rights",
    roleOf('mine', [], { inherits: ['operator'] }),
    'belongs to the platform',
  ],
  ['a platform resource', roleOf('mine', grants('account', 'operate')), 'belongs to the platform'],
  [
    'a permission for another workspace',
    roleOf('mine', [{ action: 'read', resource: 'member', effect: 'deny', scope: 'other' }]),
    'names another workspace',
  ],
  ['an unknown action', clerk('reed'), 'Did you mean "read"'],
  ['no permissions', { id: 'mine' }, 'permissions'],
  ['too much', roleOf('mine', [], { metadata: { text: 'x'.repeat(200_000) } }), '200 kB'],
])('refuses a role with %s, and says so while it is typed', async (_what, role, message) => {
  const { actor } = await administered();
  const draft = await draftOf(actor, 'roles', role);
  expect((await checkDraft(actor, draft)).issues[0].message).toContain(message);
  await expect(saveDraft(actor, draft)).rejects.toMatchObject({ status: 400 });
});

it('lets a delegate write only roles within their own rights, and no policy', async () => {
  const { tenant } = await administered();
  const delegate = await actorIn(tenant, await addDelegate(tenant));
  const attempt = async (...draft) => (await outcomes([save(delegate, ...draft)]))[0];

  expect(await attempt('roles', roleOf('reader', grants('role', 'read')))).toBe('ok');
  expect(await attempt('roles', clerk('inspect'))).toBe('forbidden');
  expect(await attempt('roles', roleOf('heir', [], { inherits: ['admin'] }))).toBe('forbidden');
  expect(await attempt('roles', roleOf('delegate', grants('auditLog', 'read')))).toBe('forbidden');
  expect(await attempt('roles', 'reader', { replacement: 'admin' })).toBe('forbidden');
  expect(
    await attempt('policies', policyOf('mine', { actions: ['read'], resources: ['auditLog'] })),
  ).toBe('forbidden');
});

it('asks what the holders of a deleted role get, and keeps their location and end date', async () => {
  const { tenant, actor, viewer, author } = await administered();
  await save(actor, 'roles', clerk('read'));
  const { id: location } = await createLocation(actor, { name: 'Harbour' });
  await assignRole(actor, viewer.id, 'clerk', { location, endsAt: '2090-01-01' });
  await assignRole(actor, author.id, 'clerk', { endsAt: '2090-01-01' });
  await inviteMember(actor, { email: newEmail(), roles: ['clerk'] });

  await expect(save(actor, 'roles', 'clerk')).rejects.toThrow('Choose what they get instead');
  await save(actor, 'roles', 'clerk', { replacement: 'author' });
  expect((await getMember(actor, viewer.id)).assignments).toContainEqual({
    roleId: 'author',
    location: { id: location, name: 'Harbour' },
    endsAt: Date.UTC(2090, 0, 2),
  });
  expect((await getMember(actor, author.id)).assignments).toEqual([
    { roleId: 'author', location: null, endsAt: null },
  ]);
  expect(await db().invitation.findMany({ where: { tenantId: tenant.id } })).toMatchObject([
    { roles: ['author'] },
  ]);
});

it.each([
  ['denies everything', policyOf('lock', { actions: ['*'], resources: ['*'] })],
  [
    'denies editing policies at some addresses',
    policyOf('lock', { actions: ['edit'], resources: ['policy'], conditions: ip }),
  ],
  [
    'denies what it does not name',
    {
      ...policyOf('lock', { effect: 'allow', actions: ['read'], resources: ['auditLog'] }),
      otherwise: 'deny',
    },
  ],
])('refuses a policy that %s, since nobody could administer', async (_what, policy) => {
  const { actor } = await administered();
  expect((await preview(actor, await draftOf(actor, 'policies', policy))).obstacles).toEqual([
    expect.stringContaining('nobody could always administer'),
  ]);
  await expect(save(actor, 'policies', policy)).rejects.toMatchObject({
    code: 'last_admin',
    status: 409,
  });
});

it('refuses a deny in a role that the only admin holds', async () => {
  const { actor, admin } = await administered();
  await save(actor, 'roles', clerk('read'));
  await assignRole(actor, admin.id, 'clerk');
  const denying = roleOf('clerk', [{ action: 'edit', resource: 'role', effect: 'deny' }]);
  await expect(save(actor, 'roles', denying)).rejects.toMatchObject({ code: 'last_admin' });
});

it('runs the test cases before each save, and is stopped only by one that it would break', async () => {
  const { actor, viewer } = await administered();
  const { id: record } = await createApiKey(actor, { name: 'Job', permissions: ['read:member'] });
  const about = { member: viewer.id, resource: 'apiKey', record };
  await saveTestCase(actor, { ...about, action: 'revoke', isAllowed: false });
  await saveTestCase(actor, { ...about, action: 'create', isAllowed: true });
  const allowing = (action) =>
    policyOf('open', { effect: 'allow', actions: [action], resources: ['apiKey'] });

  await expect(save(actor, 'policies', allowing('revoke'))).rejects.toMatchObject({
    code: 'tests_failed',
    status: 409,
  });
  await save(actor, 'policies', allowing('read'));
  const [kept, failing] = await listTestCases(actor);
  expect([kept.result, failing.result]).toEqual(['passes', 'fails']);
  await deleteTestCase(actor, kept.id);
  await save(actor, 'policies', allowing('revoke'));
});

it('lets nobody outlast their end date through a role that they hold for good', async () => {
  const { tenant, actor, viewer } = await administered();
  await assignRole(actor, viewer.id, 'admin', { endsAt: '2090-01-31' });
  const temporary = await actorIn(tenant, viewer);
  await save(temporary, 'roles', clerk());
  await save(temporary, 'roles', roleOf('heir', [], { inherits: ['clerk'] }));
  await assignRole(temporary, viewer.id, 'heir');

  await expect(save(temporary, 'roles', clerk('inspect'))).rejects.toThrow('for longer than');
  await expect(save(temporary, 'roles', 'heir', { replacement: 'admin' })).rejects.toThrow(
    'for longer than',
  );
  await save(temporary, 'roles', 'heir', { replacement: 'viewer' });
  await save(temporary, 'roles', clerk('inspect'));
});

it('lets an admin with an end date take rights from a role that they hold for good', async () => {
  const { tenant, actor, viewer } = await administered();
  await save(actor, 'roles', clerk('inspect', 'suspend'));
  await assignAt(tenant, viewer, 'clerk', 'north');
  await assignRole(actor, viewer.id, 'admin', { endsAt: '2090-01-31' });
  expect(await outcomes([save(await actorIn(tenant, viewer), 'roles', clerk('inspect'))])).toEqual([
    'ok',
  ]);
});

it('keeps a role that a condition names', async () => {
  const { actor } = await administered();
  await save(actor, 'roles', clerk());
  const conditions = { none: [{ field: 'subject.roles', operator: 'contains', value: 'clerk' }] };
  await save(
    actor,
    'policies',
    policyOf('clerks', { actions: ['read'], resources: ['auditLog'], conditions }),
  );
  await expect(save(actor, 'roles', 'clerk')).rejects.toThrow('named by “clerks”');
});

it('holds to a test case while its member is suspended', async () => {
  const { tenant, actor } = await administered();
  await save(actor, 'roles', clerk());
  const { id } = await addMember(tenant, ['clerk']);
  await saveTestCase(actor, {
    member: id,
    action: 'inspect',
    resource: 'member',
    isAllowed: false,
  });
  await setMemberStatus(actor, id, 'suspended');
  expect(await outcomes([save(actor, 'roles', clerk('inspect'))])).toEqual(['tests_failed']);
});

it.each([{ description: 'a\ud83d' }, { metadata: { list: [{ 'a\0': 1 }] } }])(
  'refuses %j, which cannot be stored',
  async (more) => {
    await expect(
      save((await administered()).actor, 'roles', roleOf('odd', [], more)),
    ).rejects.toThrow('cannot be stored');
  },
);
