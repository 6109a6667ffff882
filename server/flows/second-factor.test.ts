import { describe, expect, it, onTestFinished } from 'vitest';
import { authConfig } from '@/auth.config';
import { createUser, newPhone, PASSWORD, withFactors } from '@/test/factories';
import {
  aborted,
  at,
  choices,
  codeSentTo,
  configure,
  done,
  linkSentTo,
  messagesTo,
  newBrowser,
  nextTotp,
  signedIn,
  subjectsTo,
} from '@/test/flows';
import { everythingStored, outcomes, passSeconds } from '@/test/helpers';
import { credentials } from '../credentials';
import { db } from '../database/client';
import { replaceBackupCodes } from '../factors/backup-codes';

const { limit } = authConfig.attempts.perAccount;
const WRONG = { code: 'wrong' };
const times = (count, make) => Promise.all(Array.from({ length: count }, make));

async function challenged(user) {
  const browser = newBrowser();
  await browser.signIn(user);
  return browser;
}

it('gives nothing that authenticates until the factor is passed', async () => {
  const [user, browser] = [await withFactors('totp'), newBrowser()];
  const reply = await browser.walk(
    { flow: 'login', transport: 'token' },
    { identifier: user.email, password: PASSWORD },
  );
  expect(reply).toEqual({
    ...at('factor'),
    token: browser.token,
    data: { method: 'totp', hasOtherMethods: true, trustDays: 30 },
  });
  for (const kind of ['cookie', 'access'])
    expect(await credentials().validate(kind, reply.token)).toBeNull();
  expect([browser.cookie, browser.devices, await credentials().list(user.id)]).toEqual([
    undefined,
    {},
    [],
  ]);

  const { tokens } = await browser.submit(await nextTotp());
  const { session } = await credentials().validate('access', tokens.accessToken);
  expect(session.claims).toEqual({
    flow: 'login',
    proofs: ['password', 'totp'],
    shownAt: { totp: Date.now() },
    factors: ['totp'],
  });
});

describe('an authenticator code', () => {
  it('may hold spaces, and works once, also when sent twice at once', async () => {
    const user = await withFactors('totp');
    const browsers = await times(2, () => challenged(user));
    const code = (await nextTotp()).code.replace(/.../, ' $& ');
    const replies = await Promise.all(browsers.map((browser) => browser.submit({ code })));
    expect(replies.map(({ status }) => status).sort()).toEqual(['done', 'pending']);
  });

  it('is taken one step late, and not two', async () => {
    const user = await withFactors('totp');
    const [browser, old, recent] = [await challenged(user), await nextTotp(), await nextTotp()];
    passSeconds(30);
    expect(await browser.submit(old)).toMatchObject(at('factor'));
    expect(await browser.submit(recent)).toMatchObject(done);
  });

  it('works in its own 30 seconds alone at a tolerance of 0', async () => {
    const { flows } = authConfig;
    authConfig.flows = { ...flows, totpTolerance: 0 };
    onTestFinished(() => void Object.assign(authConfig, { flows }));
    const browser = await challenged(await withFactors('totp'));
    const [last, current] = [await nextTotp(), await nextTotp()];
    expect(await browser.submit(last)).toMatchObject(at('factor'));
    expect(await browser.submit(current)).toMatchObject(done);
  });
});

describe.each(['email', 'sms'])('a code by %s', (kind) => {
  it('works in its own flow alone, and the form shows only a hint of the address', async () => {
    const user = await withFactors(kind);
    const [one, other] = [newBrowser(), newBrowser()];
    expect(JSON.stringify(await one.signIn(user))).not.toContain(user[kind]);
    const first = await codeSentTo(user[kind]);
    await other.signIn(user);

    expect(await other.submit(first)).toMatchObject({
      errors: { code: expect.stringContaining('not right') },
    });
    expect(await one.submit(first)).toMatchObject(done);
  });

  it('lasts 10 minutes, and is replaced by a new one', async () => {
    const user = await withFactors(kind);
    const browser = await challenged(user);
    const first = await codeSentTo(user[kind]);
    passSeconds(600);
    expect((await browser.submit(first)).errors.code).toContain('expired');

    expect(await browser.submit({}, 'resend')).toMatchObject(
      at('factor', { sent: { isRepeat: true } }),
    );
    expect(await browser.submit(first)).toMatchObject(at('factor'));
    expect(await browser.submit(await codeSentTo(user[kind]))).toMatchObject(done);
  });
});

describe('the budget', () => {
  it('holds against parallel guesses in fresh challenges, across factors, and through a resend', async () => {
    const user = await withFactors('totp', 'email');
    const browsers = await times(6, () => challenged(user));
    for (const [index, browser] of browsers.entries())
      await browser.submit({ choice: ['totp', 'email', 'backup-code'][index % 3] });

    const results = await outcomes(
      browsers.flatMap((browser) => [1, 2, 3].map(() => browser.submit(WRONG))),
    );
    expect(results.filter((result) => result === 'ok')).toHaveLength(limit);
    await browsers[1].submit({}, 'resend');
    expect(
      await outcomes([browsers[1].submit(await codeSentTo(user.email)), newBrowser().signIn(user)]),
    ).toEqual(Array(2).fill('too_many_attempts'));
  });

  it('lets parallel right codes through', async () => {
    const [user, waiting] = [await withFactors('email'), []];
    for (let count = 0; count < 8; count++)
      waiting.push([await challenged(user), await codeSentTo(user.email)]);
    const replies = await Promise.all(waiting.map(([browser, code]) => browser.submit(code)));
    expect(replies).toMatchObject(Array(8).fill(done));
  });

  it('limits messages to one recipient, and keeps the last code good', async () => {
    const user = await withFactors('sms');
    const browser = await challenged(user);
    for (let sent = 1; sent < authConfig.attempts.messagesPerRecipient.limit; sent++)
      await browser.submit({}, 'resend');
    await expect(browser.submit({}, 'resend')).rejects.toThrow('Too many messages');
    expect(await browser.submit(await codeSentTo(user.sms))).toMatchObject(done);

    const late = await challenged(user);
    expect((await late.submit(await codeSentTo(user.sms))).errors.code).toBe(
      'No code has been sent.',
    );
    expect(choices(await late.submit({}, 'another-way'))).toContain('backup-code');
  });

  it("keeps a user's codes coming, whatever a stranger has sent to their address", async () => {
    const [user, stranger] = [await withFactors('email'), await signedIn(await createUser())];
    await stranger.walk('change-email', { password: PASSWORD }, { address: user.email });
    for (let sent = 1; sent < authConfig.attempts.messagesPerRecipient.limit; sent++)
      await stranger.submit({}, 'resend');
    expect(await (await challenged(user)).submit(await codeSentTo(user.email))).toMatchObject(done);
  });
});

it('offers a choice of several, and nothing that the account lacks', async () => {
  const [user, browser] = [await withFactors('totp', 'sms'), newBrowser()];
  expect(choices(await browser.signIn(user))).toEqual(['totp', 'sms', 'backup-code']);
  expect(await messagesTo(user.sms)).toEqual([]);
  expect(await browser.submit({ choice: 'email' })).toMatchObject({
    errors: { choice: expect.any(String) },
  });

  await browser.submit({ choice: 'sms' });
  expect(await browser.submit({}, 'another-way')).toMatchObject(at('pick-factor'));
  await browser.submit({ choice: 'totp' });
  expect(await browser.submit(await codeSentTo(user.sms))).toMatchObject(at('factor'));
  expect(await browser.submit(await nextTotp())).toMatchObject(done);
});

it('takes a backup code once, as copied from paper, and tells the owner', async () => {
  const user = await withFactors('totp');
  const codes = await replaceBackupCodes(db(), user.id);
  expect(new Set(codes.filter((code) => /^(\w{4}-){5}\w{4}$/.test(code))).size).toBe(10);
  // A code is compared without its dashes, so it could be stored without them.
  expect(await everythingStored()).not.toMatch(new RegExp(codes[0].replaceAll('-', '-?')));

  const browsers = await times(2, async () => {
    const browser = await challenged(user);
    await browser.submit({}, 'another-way');
    await browser.submit({ choice: 'backup-code' });
    return browser;
  });
  const code = codes[0]
    .toUpperCase()
    .replaceAll('-', ' ')
    .replaceAll('0', 'O')
    .replaceAll('1', 'l');
  const replies = await Promise.all(browsers.map((browser) => browser.submit({ code })));
  expect(replies.map(({ status }) => status).sort()).toEqual(['done', 'pending']);
  expect(await messagesTo(user.email)).toMatchObject([
    { text: expect.stringContaining('You have 9 left') },
  ]);
});

it('still asks for a factor whose kind is no longer allowed', async () => {
  configure({ mfa: { kinds: ['passkey'] } });
  expect(await newBrowser().signIn(await withFactors('totp'))).toMatchObject(
    at('factor', { method: 'totp' }),
  );
});

it('challenges after a magic link, and counts no channel twice', async () => {
  for (const [kind, method] of [
    ['totp', 'totp'],
    ['sms', 'sms'],
    ['email', 'backup-code'],
  ]) {
    const [user, browser] = [await withFactors(kind), newBrowser()];
    await browser.askForLink(user);
    expect(
      await browser.walk({ flow: 'login', link: await linkSentTo(user.email) }, {}),
    ).toMatchObject(at('factor', { method }));
  }

  const [user, browser] = [await withFactors('sms'), newBrowser()];
  const { phone } = await db().user.update({ where: { id: user.id }, data: { phone: newPhone() } });
  await browser.walk('recovery', { identifier: phone });
  await browser.submit(await codeSentTo(phone));
  expect(choices(await browser.submit({}, 'another-way'))).toEqual(['backup-code']);
});

it.each([
  ['disabled', { status: 'disabled' }, 'account-disabled'],
  ['changed', { stamp: 1 }, 'account-changed'],
])('ends a waiting sign-in when the account is %s', async (_how, data, reason) => {
  const user = await withFactors('totp');
  const browser = await challenged(user);
  await db().user.update({ where: { id: user.id }, data });
  expect(await browser.submit(await nextTotp())).toEqual(aborted(reason));
});

it('sends nothing for a wrong password', async () => {
  const [user, plain] = [await withFactors('email'), await createUser()];
  const replies = [
    await newBrowser().signIn(user, 'wrong'),
    await newBrowser().signIn(plain, 'wrong'),
  ];
  expect(replies[0].message).toBe(replies[1].message);
  expect(await subjectsTo(user.email)).toEqual([]);
});
