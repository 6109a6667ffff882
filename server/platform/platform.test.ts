import { hash as argon2 } from '@node-rs/argon2';
import { hash as bcrypt } from 'bcryptjs';
import { afterEach, describe, expect, it, vi } from 'vitest';
import {
  administered,
  createOperator,
  draftOf,
  keyOf,
  roleOf,
  typesLoggedIn,
} from '@/test/console';
import {
  actorIn,
  assignAt,
  createTeam,
  createTenant,
  createUser,
  newClient,
  newEmail,
  withFactors,
} from '@/test/factories';
import { done, messagesTo, newBrowser, signedIn, subjectsTo } from '@/test/flows';
import { outcomes, passSeconds, tokensFor, whileCommitting } from '@/test/helpers';
import { clientWith } from '@/test/routes';
import { engine } from '../access/engine';
import { enterTenant } from '../access/enter';
import { lockAccess } from '../access/store/locks';
import { createApiKey, revokeApiKey } from '../api-keys/keys';
import { saveDraft } from '../console/save';
import { credentials } from '../credentials';
import { db } from '../database/client';
import { getUser } from './directory';
import { asImpersonated, startImpersonation, stopImpersonation } from './impersonation';
import { importUsers } from './import';
import { setGlobalRole } from './roles';
import { appointAdmin, deleteTenant } from './tenants';
import { endUserSessions, forcePasswordReset, resetFactors, setUserStatus } from './users';

afterEach(() => void vi.useRealTimers());

it('disables an account, which ends its sessions, and enables it again', async () => {
  const [operator, user] = [await createOperator(), await createUser()];
  const browser = await signedIn(user);
  await setUserStatus(operator, user.id, 'disabled');
  expect(await browser.caller()).toBeUndefined();
  expect(await browser.signIn(user)).toMatchObject({ reason: 'account-disabled' });
  await setUserStatus(operator, user.id, 'active');
  expect(await newBrowser().signIn(user)).toMatchObject(done);
});

it("keeps a tenant's last admin", async () => {
  const [operator, { tenant, admin, viewer }] = [await createOperator(), await createTeam()];
  await expect(setUserStatus(operator, admin.id, 'disabled')).rejects.toMatchObject({
    code: 'last_admin',
  });
  await appointAdmin(operator, tenant.slug, { email: viewer.email });
  await setUserStatus(operator, admin.id, 'disabled');
});

it('appoints no admin who could not enter', async () => {
  const [operator, { tenant, viewer }] = [await createOperator(), await createTeam()];
  await setUserStatus(operator, viewer.id, 'disabled');
  await expect(appointAdmin(operator, tenant.slug, { email: viewer.email })).rejects.toThrow(
    'is disabled',
  );
  expect(await typesLoggedIn(tenant)).toEqual([]);
});

it('keeps the last operator when all step down at once', async () => {
  await db().platformRole.deleteMany();
  const operators = [await createOperator(), await createOperator()];
  await outcomes(operators.map((one) => setGlobalRole(one, one.user.id, 'operator', false)));
  expect(await db().platformRole.count()).toBe(1);
});

it('does not count as another operator one whom a role denies', async () => {
  await db().platformRole.deleteMany();
  const [one, other] = [await createOperator(), await createOperator()];
  const deny = { action: 'operate', resource: 'account', effect: 'deny' };
  await engine.admin.saveRole(roleOf('idle', [deny]));
  await setGlobalRole(one, other.user.id, 'idle', true);
  const stepDown = () => setGlobalRole(one, one.user.id, 'operator', false);
  await expect(stepDown()).rejects.toMatchObject({ code: 'last_admin' });
  await setGlobalRole(one, other.user.id, 'idle', false);
  expect(await stepDown()).toBe(true);
});

it('forces a new password, or revokes the old one, and tells the user', async () => {
  const [operator, user] = [await createOperator(), await createUser()];
  const browser = await signedIn(user);
  await forcePasswordReset(operator, user.id);
  expect(await browser.caller()).toBeUndefined();
  expect(await browser.signIn(user)).toMatchObject({
    status: 'pending',
    step: expect.stringContaining('password'),
  });
  await forcePasswordReset(operator, user.id, { revoke: true });
  expect(await getUser(operator, user.id)).toMatchObject({ password: 'none' });
  expect(
    (await subjectsTo(user.email)).filter((subject) => /password/i.test(subject)),
  ).toHaveLength(2);
});

it('takes the API keys with a revoked password, but not for a forced reset', async () => {
  const [operator, { actor, admin, tenant }] = [await createOperator(), await administered()];
  await keyOf(actor, 'read:member');
  const keys = () => db().apiKey.count({ where: { makerId: admin.id } });
  await forcePasswordReset(operator, admin.id);
  expect(await keys()).toBe(1);
  await forcePasswordReset(operator, admin.id, { revoke: true });
  expect(await keys()).toBe(0);
  expect(await typesLoggedIn(tenant)).toContain('api-key.revoked');
  expect(
    (await messagesTo(admin.email)).filter(({ text }) => text.includes('API keys')),
  ).toHaveLength(1);
});

it('makes no key for a session that was revoked while it waited', async () => {
  const { tenant, admin } = await createTeam();
  const { accessToken } = await tokensFor(admin);
  const send = clientWith(accessToken, `/api/t/${tenant.slug}`);
  let status = 0;
  await whileCommitting(
    async (tx) => {
      await lockAccess(tx, undefined);
      await credentials().revokeAll(
        admin.id,
        { reason: 'revoked', by: { client: newClient() } },
        tx,
      );
    },
    async () => {
      ({ status } = await send('POST /api-keys', { name: 'Late', permissions: ['read:member'] }));
    },
  );
  expect([status, await db().apiKey.count({ where: { makerId: admin.id } })]).toEqual([401, 0]);
});

it('resets second factors and ends sessions', async () => {
  const [operator, user] = [await createOperator(), await withFactors('totp')];
  const browser = await signedIn(user);
  await resetFactors(operator, user.id);
  expect(await browser.caller()).toBeUndefined();
  expect(await browser.signIn(user)).toMatchObject(done);
  await endUserSessions(operator, user.id);
  expect(await browser.caller()).toBeUndefined();
});

it('records that an operator ended the sessions of a user who had none', async () => {
  const [operator, { viewer }] = [await createOperator(), await createTeam()];
  await endUserSessions(operator, viewer.id);
  const events = await db().auditEvent.findMany({ where: { actorId: operator.user.id } });
  expect(events).toMatchObject([
    { type: 'sessions.ended', details: { userId: viewer.id, count: 0 } },
  ]);
});

it("counts a global role in the holder's tenants, and opens no other", async () => {
  const [operator, { tenant, viewer }, other] = [
    await createOperator(),
    await createTeam(),
    await createTenant(),
  ];
  await setGlobalRole(operator, viewer.id, 'admin', true);
  expect((await actorIn(tenant, viewer)).can('assign', 'role')).toBe(true);
  await expect(actorIn(other, viewer)).rejects.toMatchObject({ status: 404 });
});

it('deletes a tenant with all that is in it, once its slug is typed', async () => {
  const [operator, { tenant, actor, viewer }] = [await createOperator(), await administered()];
  await assignAt(tenant, viewer, 'editor', 'north');
  await saveDraft(actor, await draftOf(actor, 'roles', roleOf('clerk')));

  await expect(deleteTenant(operator, tenant.slug, 'yes')).rejects.toThrow(`Type ${tenant.slug}`);
  await deleteTenant(operator, tenant.slug, tenant.slug);
  expect(await db().policyDefinition.count({ where: { owner: tenant.id } })).toBe(0);
  expect(await typesLoggedIn(tenant)).toEqual(['role.saved']);
});

describe('an import', () => {
  const run = (operator, rows, query = {}) =>
    importUsers(
      operator,
      Buffer.from(['Email;Password Hash', ...rows.map((row) => row.join(';'))].join('\n')),
      query,
    );

  it.each([
    ['bcrypt', () => bcrypt('old pässword', 4)],
    ["PHP's bcrypt", async () => (await bcrypt('old pässword', 4)).replace('$2b', '$2y')],
    ['argon2i', () => argon2('old pässword', { algorithm: 1, memoryCost: 64, timeCost: 1 })],
  ])('takes a %s hash, and upgrades it at the first sign-in', async (_kind, hash) => {
    const email = newEmail();
    await run(await createOperator(), [[email, await hash()]]);
    expect(await newBrowser().signIn({ email }, 'old password')).toMatchObject({
      step: 'credentials',
    });
    expect(await newBrowser().signIn({ email }, 'old pässword')).toMatchObject(done);
    expect((await db().user.findUnique({ where: { email } })).passwordHash).toMatch(
      /^\$argon2id\$v=19\$m=19456,t=2/,
    );
    expect(await newBrowser().signIn({ email }, 'old pässword')).toMatchObject(done);
  });

  it.each(['علی\u200cرضا', 'Sam 👩\u200d🔧'])(
    'keeps the joiner in %s, and drops stray marks',
    async (name) => {
      const email = newEmail();
      const file = `email,name\n\u200d${email}\u200b,\u200e${name}`;
      await importUsers(await createOperator(), Buffer.from(file), {});
      expect(await db().user.findUnique({ where: { email } })).toMatchObject({ name });
    },
  );

  it('leaves an account as it is, and repeats no password that it refuses', async () => {
    const [user, hash] = [await createUser(), await bcrypt('other', 4)];
    const report = await run(await createOperator(), [
      [user.email, hash],
      [newEmail(), 'plain secret'],
      [newEmail(), hash.replace('$04$', '$31$')],
    ]);
    expect(report.rows.map(({ outcome }) => outcome)).toEqual(['skip', 'error', 'error']);
    expect(JSON.stringify(report)).not.toContain('plain secret');
    expect(await newBrowser().signIn(user)).toMatchObject(done);
  });
});

describe('an impersonation', () => {
  async function begin(user) {
    const { user: operator, client } = await createOperator();
    const caller = { ...(await (await signedIn(operator)).caller()), client };
    await startImpersonation(caller, user.id, { reason: 'Support', minutes: 5 });
    return caller;
  }

  it.each([
    ['its time is up', () => passSeconds(301)],
    ['it is stopped', (caller) => stopImpersonation(caller)],
    [
      'the operator loses the role',
      ({ user }) => db().platformRole.deleteMany({ where: { userId: user.id } }),
    ],
    [
      'the user becomes an operator',
      (_caller, { id }) => db().platformRole.create({ data: { userId: id, roleId: 'operator' } }),
    ],
  ])('ends when %s', async (_when, end) => {
    const user = await createUser();
    const caller = await begin(user);
    expect((await asImpersonated(caller)).user.id).toBe(user.id);
    await end(caller, user);
    expect(await asImpersonated(caller)).toEqual(caller);
  });

  it("neither makes nor revokes the user's API keys", async () => {
    const { tenant, actor, admin } = await administered();
    const terms = { name: 'Key', permissions: ['read:member'] };
    const { id } = await createApiKey(actor, terms);
    const acting = await enterTenant(await asImpersonated(await begin(admin)), tenant.slug);
    expect(await outcomes([createApiKey(acting, terms), revokeApiKey(acting, id)])).toEqual([
      'impersonating',
      'impersonating',
    ]);
  });

  it("has the user's rights alone, and is refused for an operator or too long", async () => {
    const { tenant, viewer } = await createTeam();
    const caller = await begin(viewer);
    expect(
      (await enterTenant(await asImpersonated(caller), tenant.slug)).can('read', 'member'),
    ).toBe(false);
    expect(await typesLoggedIn(tenant)).toEqual(['member.impersonated']);
    const refused = [
      startImpersonation(caller, (await createOperator()).user.id, {
        reason: 'Support',
        minutes: 5,
      }),
      startImpersonation(caller, viewer.id, { reason: 'Support', minutes: 61 }),
    ];
    expect(await outcomes(refused)).toEqual(['forbidden', 'invalid_input']);
  });
});
