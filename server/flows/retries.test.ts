import { describe, expect, it } from 'vitest';
import { createUser, newClient, newEmail, PASSWORD, withFactors } from '@/test/factories';
import { newTab } from '@/test/flow-pages';
import {
  codeSentTo,
  linkSentTo,
  messagesTo,
  NEW_PASSWORD,
  nextTotp,
  signedIn,
  subjectsTo,
} from '@/test/flows';
import { everythingStored, outcomes, passSeconds } from '@/test/helpers';
import { clientWith } from '@/test/routes';
import { credentials } from '../credentials';
import { db } from '../database/client';
import { isBackupCode } from '../factors/backup-codes';
import { cookieName } from '../http/cookie-names';
import { driveFlow } from './api';
import { flows } from './registry';
import { resumeFlow, submitForm } from './runner';

const events = ({ id }, type) => db().auditEvent.count({ where: { actorId: id, type } });

async function signedInTab(user) {
  return newTab(new Map([[cookieName('session'), (await signedIn(user)).cookie]]));
}

async function confirmingNewCodes(user) {
  const tab = await signedInTab(user);
  await tab.open('/account/manage-mfa?choice=backup-codes');
  await tab.send(await nextTotp());
  return tab;
}

describe.each([
  ['with its cookies', false],
  ['but for its cookies', true],
])('a page’s answer that is lost %s', (_how, keepsCookies) => {
  async function twice(tab, fields) {
    await tab.lose(fields, { keepsCookies });
    const form = await tab.send(fields);
    expect([form?.message, form?.errors]).toEqual([undefined, undefined]);
    return form;
  }

  it('leaves one session, after a password and an app code', async () => {
    const [user, tab] = [await withFactors('totp'), newTab()];
    await tab.open('/sign-in?next=/there');
    await twice(tab, { identifier: user.email, password: PASSWORD });
    await twice(tab, await nextTotp());
    expect([tab.url, (await tab.user()).id]).toEqual(['/there', user.id]);
    expect(await events(user, 'session.started')).toBe(1);
  });

  it('sends each code once, and makes one account', async () => {
    const [email, tab] = [newEmail(), newTab()];
    await tab.open('/sign-up');
    await twice(tab, { email });
    await twice(tab, { do: 'resend' });
    expect(await messagesTo(email)).toHaveLength(2);
    await twice(tab, await codeSentTo(email));
    await twice(tab, { name: 'New', password: NEW_PASSWORD });
    expect((await tab.user()).email).toBe(email);
  });

  it('wastes no recovery link, and sets the password once', async () => {
    const [user, tab] = [await createUser(), newTab()];
    await tab.open('/recover');
    await twice(tab, { identifier: user.email });
    await tab.open(`/recover?link=${await linkSentTo(user.email)}`);
    expect(await twice(tab)).toMatchObject({ step: 'set-password' });
    await twice(tab, { password: NEW_PASSWORD });
    expect([(await tab.user()).id, await events(user, 'password.changed')]).toEqual([user.id, 1]);
  });

  it('keeps whoever changes their password signed in', async () => {
    const user = await createUser();
    const tab = await signedInTab(user);
    await tab.open('/account/change-password');
    await twice(tab, { currentPassword: PASSWORD, password: NEW_PASSWORD });
    expect([(await tab.user()).id, await events(user, 'password.changed')]).toEqual([user.id, 1]);
    expect(await tab.news()).toContain('has been changed');
  });

  it('shows the backup codes that were made', async () => {
    const user = await withFactors('totp');
    const tab = await signedInTab(user);
    await tab.open('/account/manage-mfa?choice=backup-codes');
    await twice(tab, await nextTotp());
    const { backupCodes } = (await twice(tab)).data;
    expect(await isBackupCode(user.id, backupCodes[0])).toBe(true);
    await twice(tab);
    expect([(await tab.user()).id, await events(user, 'backup-codes.replaced')]).toEqual([
      user.id,
      1,
    ]);
  });

  it('says that the account is deleted', async () => {
    const user = await createUser();
    const tab = await signedInTab(user);
    await tab.open('/account/delete-account');
    await twice(tab, { password: PASSWORD });
    await twice(tab, { email: user.email });
    expect(await tab.news()).toContain('has been deleted');
  });
});

describe('new backup codes whose answer was lost', () => {
  it('are shown by a reload, and the flow goes on from there', async () => {
    const user = await withFactors('totp');
    const tab = await confirmingNewCodes(user);
    const { data } = await tab.lose();
    expect((await tab.reload()).data.backupCodes).toEqual(data.backupCodes);
    expect(await everythingStored()).not.toContain(data.backupCodes[0]);
    expect(await tab.send()).toBeUndefined();
  });

  it('are shown when an enrolment is retried with the app’s next code', async () => {
    const tab = await signedInTab(await createUser());
    await tab.open('/account/manage-mfa?choice=add:totp');
    const { key } = (await tab.send({ password: PASSWORD })).data.totp;
    const { data } = await tab.lose(await nextTotp(key));
    expect((await tab.send(await nextTotp(key))).data.backupCodes).toEqual(data.backupCodes);
  });

  it('reach a program that sends no key, in that session alone, until it has saved them', async () => {
    const user = await withFactors('totp');
    const [browser, other] = [await signedIn(user), await signedIn(user)];
    const { token } = await browser.walk(
      { flow: 'manage-mfa', choice: 'backup-codes' },
      await nextTotp(),
    );
    const retry = (by) => Object.assign(by, { token }).submit();
    const answer = await browser.submit();
    expect(await outcomes([retry(other)])).toEqual(['flow_gone']);
    expect(await retry(browser)).toEqual(answer);
    await browser.submit();
    expect(await outcomes([retry(browser)])).toEqual(['flow_gone']);
  });
});

describe('a kept answer', () => {
  async function lostAtCode() {
    const [user, tab] = [await createUser(), newTab()];
    await tab.open('/recover');
    await tab.send({ identifier: user.email });
    const code = await codeSentTo(user.email);
    await tab.lose(code);
    return { tab, code };
  }

  it('allows one guess at what was sent', async () => {
    const { tab, code } = await lostAtCode();
    await tab.lose({ code: 'wrong' });
    expect(await tab.send(code)).toMatchObject({ step: 'identifier' });
  });

  it('is dead after a sign-in and a sign-out in that browser', async () => {
    const { tab, code } = await lostAtCode();
    const other = newTab(tab.jar);
    await other.signIn(await createUser());
    await other.signOut();
    expect(await tab.send(code)).toMatchObject({ step: 'identifier' });
  });

  it('is not given once its session has ended, so that the form signs in anew', async () => {
    const [user, tab] = [await createUser(), newTab()];
    const fields = { identifier: user.email, password: PASSWORD };
    await tab.open('/sign-in');
    await tab.lose(fields, { keepsCookies: true });
    await tab.signOut();
    await tab.send(fields);
    expect((await tab.user()).id).toBe(user.id);
  });
});

describe('an Idempotency-Key', () => {
  async function signingIn(user) {
    const send = clientWith();
    const { body } = await send('POST /api/auth/flow', { flow: 'login', transport: 'token' });
    const json = { token: body.token, input: { identifier: user.email, password: PASSWORD } };
    return (key) => send('POST /api/auth/flow', json, key && { 'idempotency-key': key });
  }

  it('gets the same tokens for 10 minutes, which nothing else does', async () => {
    const user = await createUser();
    const send = await signingIn(user);
    const [{ body }, ...retries] = await Promise.all([send('a'), send('a'), send('a')]);
    expect(retries.map((retry) => retry.body)).toEqual([body, body]);
    expect(await credentials().list(user.id)).toHaveLength(1);
    expect(await everythingStored()).not.toContain(body.tokens.accessToken);

    expect([(await send()).status, (await send('b')).status]).toEqual([410, 410]);
    passSeconds(601);
    expect((await send('a')).status).toBe(410);
  });

  it('has a limit', async () => {
    const { status, body } = await (await signingIn(await createUser()))('k'.repeat(256));
    expect([status, body.detail]).toEqual([400, 'Idempotency-Key must be at most 255 characters.']);
  });
});

it('lets one of two instances act on the same first form', async () => {
  const [{ email }, sender] = [await createUser(), { client: newClient() }];
  const sending = { secret: email, content: '', held: [] };
  async function onAnInstance() {
    const { reply } = await driveFlow({ flow: 'recovery' }, sender);
    const paused = await resumeFlow(flows(), reply.token);
    return submitForm(paused, { identifier: email }, sender, 'submit', sending);
  }
  expect(await outcomes([onAnInstance(), onAnInstance()])).toEqual(['flow_gone', 'ok']);
  expect(await subjectsTo(email)).toHaveLength(1);
});
