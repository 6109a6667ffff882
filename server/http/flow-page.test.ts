import { createElement } from 'react';
import { renderToStaticMarkup } from 'react-dom/server';
import { describe, expect, it } from 'vitest';
import { STEP_VIEWS } from '@/components/auth/views';
import { createOperator } from '@/test/console';
import {
  actorIn,
  createTeam,
  createUser,
  newClient,
  newEmail,
  PASSWORD,
  rolesOf,
  withFactors,
} from '@/test/factories';
import { newTab } from '@/test/flow-pages';
import { codeSentTo, linkSentTo, NEW_PASSWORD, newBrowser, nextTotp } from '@/test/flows';
import { callRoute } from '@/test/routes';
import { credentials } from '../credentials';
import { db } from '../database/client';
import { startImpersonation } from '../platform/impersonation';
import { inviteMember } from '../tenants/invitations';
import { cookieName } from './cookie-names';

const CHANGE = { currentPassword: PASSWORD, password: NEW_PASSWORD };
const first = (step) => ({ step, isFresh: true });

async function signedInTab(user, tab = newTab()) {
  if (await tab.signIn(user)) await tab.send(await nextTotp());
  return tab;
}

async function recovering({ email }, tab = newTab()) {
  await tab.open('/recover');
  await tab.send({ identifier: email });
  await tab.send(await codeSentTo(email));
  return tab;
}

async function hasFirstPassword({ id, passwordHash }) {
  return (await db().user.count({ where: { id, passwordHash } })) === 1;
}

describe('an abandoned recovery', () => {
  it('resumes on a reload, and not from a link to its page', async () => {
    const tab = await recovering(await createUser());
    expect(await tab.reload()).toMatchObject({ step: 'set-password' });
    expect(await newTab(tab.jar).open('/recover')).toMatchObject(first('identifier'));
    expect(await tab.send({ password: NEW_PASSWORD })).toBeUndefined();
  });

  it.each([
    ['signs in', async () => {}, async (tab) => tab.signIn(await createUser())],
    ['signs out', async (tab) => tab.signIn(await createUser()), (tab) => tab.signOut()],
    [
      'signs out through the API',
      async (tab) => tab.signIn(await createUser()),
      ({ jar }) => callRoute('/api/auth/logout', { method: 'POST', jar }),
    ],
  ])('is dead once anyone %s in that browser', async (_what, before, change) => {
    const [user, other] = [await createUser(), newTab()];
    await before(other);
    const tab = await recovering(user, newTab(other.jar));
    const copy = Object.assign(newTab(new Map(tab.jar)), { address: tab.url });
    await change(other);

    expect((await tab.send({ password: NEW_PASSWORD })).message).toMatch(
      /signed in or out|expired/,
    );
    expect(await tab.reload()).toMatchObject(first('identifier'));
    expect(await copy.open(copy.address)).toMatchObject(first('identifier'));
    expect(await hasFirstPassword(user)).toBe(true);
  });

  it('names its account, and sets the password of no other', async () => {
    const [one, other] = [await createUser(), await createUser()];
    const tab = await recovering(one);
    const { data } = tab.form;
    expect(
      renderToStaticMarkup(
        createElement(STEP_VIEWS['set-password'], { data, values: {}, errors: {} }),
      ),
    ).toContain(`>${one.email}</strong>`);

    await recovering(other, newTab(tab.jar));
    expect((await tab.send({ password: NEW_PASSWORD })).message).toContain('Start again');
    expect([await hasFirstPassword(one), await hasFirstPassword(other)]).toEqual([true, true]);
  });

  it('resumes by its cookie alone if its address never named it', async () => {
    const [user, browser] = [await createUser(), newBrowser()];
    await browser.walk('recovery', { identifier: user.email });
    const tab = newTab(new Map([[cookieName('flow-recovery'), browser.token]]));
    await tab.open('/recover');
    expect(await tab.send(await codeSentTo(user.email))).toMatchObject({ step: 'set-password' });
  });
});

describe('a fresh start', () => {
  it('does not resume a signup', async () => {
    const [tab, email] = [newTab(), newEmail()];
    await tab.open('/sign-up');
    await tab.send({ email });
    expect(await newTab(tab.jar).open('/sign-up')).toMatchObject(first('email'));
    expect(await tab.send(await codeSentTo(email))).toMatchObject({ step: 'set-password' });
    expect(await tab.open('/sign-up')).toMatchObject(first('email'));
  });

  it('does not resume a sign-in that is past its proofs', async () => {
    const tab = newTab();
    expect(await tab.signIn(await createUser({ mustChangePassword: true }))).toMatchObject({
      step: 'set-password',
    });
    expect(await tab.open('/sign-in')).toMatchObject(first('credentials'));
  });

  it('does not show the last backup codes as new', async () => {
    const tab = await signedInTab(await withFactors('totp'));
    async function replace() {
      expect(await tab.open('/account/manage-mfa?choice=backup-codes')).toMatchObject(
        first('factor'),
      );
      await tab.send(await nextTotp());
      return (await tab.send()).data.backupCodes;
    }
    const codes = await replace();
    expect((await tab.reload()).data.backupCodes).toEqual(codes);
    expect(await replace()).not.toContain(codes[0]);
  });
});

it('lets an invitee who signs in another way join', async () => {
  const [team, user, tab] = [await createTeam(), await createUser(), newTab()];
  await inviteMember(await actorIn(team.tenant, team.admin), {
    email: user.email,
    roles: ['viewer'],
  });
  const invitation = `/invite?link=${await linkSentTo(user.email)}`;
  await tab.open(invitation);
  expect(await tab.send()).toMatchObject({ step: 'password' });

  await tab.open(`/sign-in?${new URLSearchParams({ next: invitation })}`);
  await tab.send({ identifier: user.email, do: 'magic-link' });
  expect(await tab.send(await codeSentTo(user.email))).toMatchObject(first('invitation'));
  await tab.send();
  expect([tab.url, await rolesOf(team.tenant, user)]).toEqual([
    `/t/${team.tenant.slug}`,
    ['viewer'],
  ]);
});

describe('an open account form', () => {
  async function atChange(user) {
    const tab = await signedInTab(user);
    await tab.open('/account/change-password?next=/account/security');
    return tab;
  }

  it('is refused, however often, once someone else has signed in', async () => {
    const [one, other] = [await createUser(), await createUser()];
    const tab = await atChange(one);
    await newTab(tab.jar).signIn(other);
    for (const _try of [1, 2])
      expect((await tab.send(CHANGE)).message).toContain('signed in or out');
    expect([await hasFirstPassword(one), await hasFirstPassword(other)]).toEqual([true, true]);
  });

  it('is refused while its operator acts as someone else', async () => {
    const [{ user: operator }, user] = [await createOperator(), await createUser()];
    const tab = await atChange(operator);
    const session = await credentials().validate('cookie', tab.jar.get(cookieName('session')));
    await startImpersonation({ ...session, client: newClient() }, user.id, {
      reason: 'Help',
      minutes: 5,
    });
    tab.jar.set(cookieName('impersonation'), '1');
    expect((await tab.send(CHANGE)).message).toContain('closed while you act as');
    expect(await hasFirstPassword(user)).toBe(true);
  });

  it('leads to the sign-in and back when its session has ended', async () => {
    const user = await createUser();
    const tab = await atChange(user);
    await credentials().revokeAll(user.id, {
      reason: 'revoked',
      by: { user, client: newClient() },
    });
    expect(await tab.send(CHANGE)).toMatchObject(first('credentials'));
    expect(await tab.news()).toContain('Your session ended');

    expect(await tab.send({ identifier: user.email, password: PASSWORD })).toMatchObject(
      first('change-password'),
    );
    expect(await tab.news()).toBeUndefined();
    await tab.send(CHANGE);
    expect([tab.url, await tab.news()]).toEqual([
      '/account/security',
      'Your password has been changed, and your other sessions are signed out.',
    ]);
  });

  it('says that the account is deleted, and leaves no session cookie', async () => {
    const user = await createUser();
    const tab = await signedInTab(user);
    await tab.open('/account/delete-account');
    await tab.send({ password: PASSWORD });
    expect((await tab.send({ email: 'typo@example.test' })).data.values.email).toBe(
      'typo@example.test',
    );
    await tab.send({ email: user.email });
    expect([tab.url, tab.jar.get(cookieName('session'))]).toEqual(['/sign-in', '']);
    expect(await tab.news()).toContain('has been deleted');
  });

  it('asks for no current password where there is none', async () => {
    const user = await createUser();
    const tab = await signedInTab(user);
    await db().user.update({ where: { id: user.id }, data: { passwordHash: null } });
    expect(await tab.open('/account/change-password')).toEqual({
      step: 'ended',
      data: { reason: 'no-password' },
    });
  });
});

describe('a deep link while a code is pending', () => {
  it.each([
    ['takes the place of the first', '/sign-in?next=/second', '/second'],
    ['is kept by a visit without one', '/sign-in', '/first'],
  ])('%s', async (_what, visit, end) => {
    const [user, tab] = [await withFactors('totp'), newTab()];
    await tab.open('/sign-in?next=/first');
    await tab.send({ identifier: user.email, do: 'magic-link' });
    await tab.open(visit);
    await tab.send(await codeSentTo(user.email));
    await tab.send(await nextTotp());
    expect(tab.url).toBe(end);
  });
});

describe('going back', () => {
  it.each([
    ['/sign-up', 'email'],
    ['/recover', 'identifier'],
  ])('from the code of %s keeps the address', async (page, field) => {
    const [tab, typed] = [newTab(), { [field]: newEmail() }];
    await tab.open(page);
    await tab.send(typed);
    expect((await tab.send({ do: 'cancel' })).data.values).toEqual(typed);
  });

  it('from the second factor keeps the email, and never the password', async () => {
    const [user, tab] = [await withFactors('totp'), newTab()];
    await tab.signIn(user);
    expect((await tab.send({ do: 'cancel' })).data.values).toEqual({ identifier: user.email });
  });

  it('to correct a new address keeps it', async () => {
    const [tab, address] = [await signedInTab(await createUser()), newEmail()];
    await tab.open('/account/change-email');
    await tab.send({ password: PASSWORD });
    await tab.send({ address });
    expect((await tab.send({ do: 'back' })).data.values).toEqual({ address });
  });
});
