import { describe, expect, it } from 'vitest';
import {
  addMember,
  createTeam,
  createTenant,
  createUser,
  newEmail,
  newPhone,
  PASSWORD,
  withFactors,
} from '@/test/factories';
import {
  aborted,
  at,
  codeSentTo,
  configure,
  done,
  linkSentTo,
  messagesTo,
  NEW_PASSWORD,
  newBrowser,
  signedIn,
  subjectsTo,
} from '@/test/flows';
import { outcomes, passSeconds } from '@/test/helpers';
import { engine } from '../access/engine';
import { credentials } from '../credentials';
import { db } from '../database/client';
import { exportAccount } from '../self-service/export';
import { updateProfile } from '../self-service/profile';

const STEP_UP = { password: PASSWORD };
const CHANGE = { currentPassword: PASSWORD, password: NEW_PASSWORD };
const callerOf = async (browser) => ({ ...(await browser.caller()), client: browser.client });

describe('changing the password', () => {
  it('needs the current one, replaces this session, ends the others, and tells the owner', async () => {
    const user = await createUser();
    const [browser, other] = [await signedIn(user), await signedIn(user)];
    const { cookie } = browser;
    expect(
      (await browser.walk('change-password', { ...CHANGE, currentPassword: 'wrong' })).errors,
    ).toHaveProperty('currentPassword');
    expect((await browser.submit({ ...CHANGE, password: PASSWORD })).errors.password).toContain(
      'current password',
    );
    expect(await browser.submit(CHANGE)).toMatchObject(done);

    expect([await credentials().validate('cookie', cookie), await other.caller()]).toEqual([
      null,
      undefined,
    ]);
    expect(await browser.caller()).toBeDefined();
    expect((await subjectsTo(user.email)).at(-1)).toBe('Your password was changed');
    expect(await newBrowser().signIn(user, NEW_PASSWORD)).toMatchObject(done);
  });

  it('follows the policy on other sessions and on how soon', async () => {
    configure({ password: { changeEndsOtherSessions: false, minAge: 3600 } });
    const user = await createUser();
    const [browser, other] = [await signedIn(user), await signedIn(user)];
    expect(await browser.start('change-password')).toEqual(aborted('too-soon'));
    passSeconds(3600);
    expect(await browser.walk('change-password', CHANGE)).toMatchObject(done);
    expect(await other.caller()).toBeDefined();
  });
});

it.each([
  ['change-password', 'changePassword'],
  ['manage-mfa', 'manageMfa'],
  ['change-email', 'changeEmail'],
  ['change-phone', 'changePhone'],
  ['delete-account', 'delete'],
])(
  '%s is switched off by a global role, also halfway, and by no role of a tenant',
  async (flow, action) => {
    const [tenant, permissions] = [
      await createTenant(),
      [{ effect: 'deny', action, resource: 'account' }],
    ];
    await engine.admin.saveRole({ id: 'local-ban', scope: tenant.slug, permissions });
    await engine.admin.saveRole({ id: `no-${flow}`, permissions });
    const user = await addMember(tenant, ['local-ban']);
    const browser = await signedIn(user);
    expect((await browser.start(flow)).status).toBe('pending');

    await engine.admin.assignRole(user.id, `no-${flow}`);
    expect(await outcomes([browser.submit(STEP_UP), browser.start(flow)])).toEqual([
      'forbidden',
      'forbidden',
    ]);
  },
);

describe('changing an address', () => {
  it('proves the new email, tells the old, and kills the links that went there', async () => {
    const [user, address] = [await createUser(), newEmail()];
    const browser = await signedIn(user);
    await newBrowser().askForLink(user);
    const link = await linkSentTo(user.email);

    await browser.walk('change-email', STEP_UP, { address });
    expect((await browser.caller()).user.email).toBe(user.email);
    expect(await browser.submit(await codeSentTo(address))).toMatchObject(done);
    expect((await browser.caller()).user.email).toBe(address);
    expect((await messagesTo(user.email)).at(-1)).toMatchObject({
      subject: 'Your email was changed',
      text: expect.stringContaining(address),
    });
    expect(await newBrowser().walk({ flow: 'login', link })).toEqual(aborted('link-gone'));
  });

  it.each([
    ['email', newEmail()],
    ['phone', newPhone()],
  ])('gives one %s to one of two who prove it at once', async (kind, address) => {
    const waiting = [];
    for (const browser of [
      await signedIn(await createUser()),
      await signedIn(await createUser()),
    ]) {
      await browser.walk(`change-${kind}`, STEP_UP, { address });
      waiting.push([browser, await codeSentTo(address)]);
    }
    const replies = await Promise.all(waiting.map(([browser, code]) => browser.submit(code)));
    expect(replies.map(({ status, reason }) => reason ?? status).sort()).toEqual([
      'done',
      `${kind}-taken`,
    ]);
  });

  it('removes a phone, unless one is required', async () => {
    const user = await createUser({ phone: newPhone() });
    const [browser, start] = [await signedIn(user), { flow: 'change-phone', choice: 'remove' }];
    expect(await browser.walk(start, STEP_UP, {})).toMatchObject(done);
    expect(await newBrowser().signIn({ email: user.phone })).toMatchObject(at('credentials'));
    configure({ enrolment: { phone: true } });
    expect(await browser.walk(start)).toEqual(aborted('not-allowed'));
  });
});

it('changes the name and the username, and nothing else', async () => {
  await createUser({ username: 'taken' });
  const caller = await callerOf(await signedIn(await createUser()));
  expect(await updateProfile(caller, { name: ' New Name ', username: 'Fresh' })).toMatchObject({
    name: 'New Name',
    username: 'fresh',
  });
  const tries = [{ username: 'TAKEN' }, { email: newEmail() }, { name: 'a\nb' }].map((input) =>
    updateProfile(caller, input),
  );
  expect(await outcomes(tries)).toEqual(['conflict', 'invalid_input', 'invalid_input']);
});

it('exports what is kept about the user, and no secret', async () => {
  const [user, tenant] = [await withFactors('totp'), await createTenant('Exported')];
  await addMember(tenant, ['viewer'], { user });
  const browser = await signedIn(user);
  const data = await exportAccount(await callerOf(browser));

  expect(data).toMatchObject({
    profile: { email: user.email },
    memberships: [{ tenant: { name: 'Exported' }, assignments: [{ roleId: 'viewer' }] }],
    factors: [{ kind: 'totp' }],
    devices: [{ kind: 'seen' }],
    sessions: [{ address: browser.client.address }],
  });
  // The sign-in and its copy in the tenant's log are of one instant.
  const [latest, ...signIn] = data.events.map(({ type }) => type);
  expect([latest, ...signIn.sort()]).toEqual([
    'account.exported',
    'member.signed-in',
    'session.started',
  ]);
  expect(JSON.stringify(data)).not.toMatch(/argon2|hash|sealed|eyJ|stamp/i);
});

describe('deleting the account', () => {
  async function confirming(user) {
    const browser = await signedIn(user);
    return {
      browser,
      reply: await browser.walk('delete-account', STEP_UP),
      confirm: () => browser.submit({ email: user.email }),
    };
  }

  it('takes its own workspaces with it, and leaves shared ones', async () => {
    const [{ tenant, author }, own] = [await createTeam(), await createTenant('Mine')];
    await addMember(own, ['admin'], { user: author });
    const { browser, reply, confirm } = await confirming(author);
    expect(reply.data.removing).toEqual(['Mine']);
    expect((await browser.submit({ email: 'other@x.test' })).errors).toHaveProperty('email');

    expect(await confirm()).toMatchObject(done);
    expect([
      await browser.caller(),
      await db().user.count({ where: { id: author.id } }),
      await db().tenant.count({ where: { id: own.id } }),
    ]).toEqual([undefined, 0, 0]);
    expect(await db().tenant.count({ where: { id: tenant.id } })).toBe(1);
    expect(await subjectsTo(author.email)).toEqual(['Your account was deleted']);
  });

  it('leaves every tenant an admin, also when two go at once', async () => {
    const { tenant, admin } = await createTeam();
    const both = [await confirming(admin), await confirming(await addMember(tenant, ['admin']))];
    expect(await outcomes(both.map(({ confirm }) => confirm()))).toEqual(['last_admin', 'ok']);
  });

  it('counts an admin whose own account is managed as an admin', async () => {
    const { tenant, admin } = await createTeam();
    await addMember(tenant, ['admin'], {
      user: await createUser({ platformRoles: { create: { roleId: 'managed' } } }),
    });
    expect(await (await confirming(admin)).confirm()).toMatchObject(done);
  });

  it('leaves the platform an operator', async () => {
    const operator = async () =>
      confirming(await createUser({ platformRoles: { create: { roleId: 'operator' } } }));
    const both = [await operator(), await operator()];
    expect(await outcomes(both.map(({ confirm }) => confirm()))).toEqual(['last_admin', 'ok']);
  });
});
