import { createElement } from 'react';
import { renderToStaticMarkup } from 'react-dom/server';
import { describe, expect, it } from 'vitest';
import { Standing } from '@/app/platform/users/[id]/standing';
import { authConfig } from '@/auth.config';
import { createOperator } from '@/test/console';
import { createUser, newEmail, PASSWORD, withFactors } from '@/test/factories';
import {
  at,
  codeSentTo,
  configure,
  done,
  linkSentTo,
  NEW_PASSWORD,
  newBrowser,
  nextTotp,
  signedIn,
} from '@/test/flows';
import { outcomes, passSeconds } from '@/test/helpers';
import { getUser, listUsers } from '../platform/directory';
import { unlockAccount } from './lockout';

// Whoever spends a budget of attempts, the account's owner has a way back in.

const { limit, window } = authConfig.attempts.perAccount;
const WRONG = { code: 'wrong' };

async function spend(guess) {
  for (let count = 0; count < limit; count++) await guess();
}

const guessPasswords = (user, browser = newBrowser()) => spend(() => browser.signIn(user, 'wrong'));

async function guessCodes(flow, input) {
  const browser = newBrowser();
  await browser.walk(flow, input);
  await spend(() => browser.submit(WRONG));
  return browser;
}

const guessRecoveryCodes = ({ email }) => guessCodes('recovery', { identifier: email });
const guessAppCodes = ({ email }) => guessCodes('login', { identifier: email, password: PASSWORD });

describe.each(['temporary', 'self-service'])('with a %s lockout', (lockout) => {
  it.each([
    ['a new', async () => newBrowser()],
    ['a recognised', signedIn],
  ])('takes the right codes after wrong passwords on %s device', async (_which, open) => {
    configure({ lockout });
    const user = await withFactors('totp');
    const browser = await open(user);
    await guessPasswords(user, browser);

    await browser.walk('recovery', { identifier: user.email });
    expect(await browser.submit(await codeSentTo(user.email))).toMatchObject(at('factor'));
    expect(await browser.submit(await nextTotp())).toMatchObject(at('set-password'));
    expect(await browser.submit({ password: NEW_PASSWORD })).toMatchObject(done);
    for (const device of [browser, newBrowser()])
      expect(await device.signIn(user, NEW_PASSWORD)).toMatchObject(at('factor'));
  });

  it('lets the owner back in by a link, after a thief of the password spent all they could', async () => {
    const [user, owner] = [await withFactors('totp'), newBrowser()];
    await guessAppCodes(user);
    configure({ lockout });
    await guessRecoveryCodes(user);

    await owner.walk('recovery', { identifier: user.email });
    await expect(owner.submit(await codeSentTo(user.email))).rejects.toThrow(
      'The link in the message still works.',
    );
    await owner.walk({ flow: 'recovery', link: await linkSentTo(user.email) }, {});
    await owner.submit(await nextTotp());
    expect(await owner.submit({ password: NEW_PASSWORD })).toMatchObject(done);

    const next = newBrowser();
    await next.signIn(user, NEW_PASSWORD);
    expect(await next.submit(await nextTotp())).toMatchObject(done);
  });
});

it('takes the app code of someone who gave the password before a stranger began', async () => {
  const [user, owner] = [await withFactors('totp'), newBrowser()];
  await owner.signIn(user);
  await guessPasswords(user);
  await guessRecoveryCodes(user);
  expect(await owner.submit(await nextTotp())).toMatchObject(done);
});

it('takes a changed password on a new device at once', async () => {
  const user = await createUser();
  const owner = await signedIn(user);
  await guessPasswords(user);
  await owner.walk('change-password', { currentPassword: PASSWORD, password: NEW_PASSWORD });
  expect(await newBrowser().signIn(user, NEW_PASSWORD)).toMatchObject(done);
});

it('bounds the guesses at mailed codes across flows, with or without an account', async () => {
  for (const target of [await createUser(), { email: newEmail() }]) {
    await guessRecoveryCodes(target);
    const [byLink, bySignup] = [newBrowser(), newBrowser()];
    await byLink.askForLink(target);
    await bySignup.walk('signup', { email: target.email });
    expect(
      await outcomes([byLink.submit(WRONG), bySignup.submit(WRONG), newBrowser().signIn(target)]),
    ).toEqual(Array(3).fill('too_many_attempts'));
  }
});

it('gives whoever holds the inbox one budget for the factor, however many links they use', async () => {
  const user = await withFactors('totp');
  async function atFactor(flow) {
    const browser = newBrowser();
    await (flow === 'login'
      ? browser.askForLink(user)
      : browser.walk(flow, { identifier: user.email }));
    await browser.walk({ flow, link: await linkSentTo(user.email) }, {});
    return browser;
  }
  const first = await atFactor('recovery');
  await spend(() => first.submit(WRONG));
  for (const flow of ['recovery', 'login']) {
    const again = await atFactor(flow);
    expect(await outcomes([again.submit(await nextTotp())])).toEqual(['too_many_attempts']);
  }
});

describe('an operator', () => {
  async function seen(operator, { id, email }) {
    const [user, { items }] = [
      await getUser(operator, id),
      await listUsers(operator, { status: 'locked', search: email }),
    ];
    const page = renderToStaticMarkup(createElement(Standing, { user }));
    return [user.isLocked, items.length === 1, !page.includes('No lock is set')];
  }

  it.each([
    ['passwords', guessPasswords],
    ['app codes', guessAppCodes],
  ])('sees a lock after wrong %s, until its window ends', async (_what, guess) => {
    const [operator, user] = [await createOperator(), await withFactors('totp')];
    expect(await seen(operator, user)).toEqual([false, false, false]);
    await guess(user);
    expect(await seen(operator, user)).toEqual([true, true, true]);
    passSeconds(window + 1);
    expect(await seen(operator, user)).toEqual([false, false, false]);
  });

  it('sees none after unlocking, or after a reset', async () => {
    const [operator, user, owner] = [await createOperator(), await createUser(), newBrowser()];
    await guessPasswords(user);
    await unlockAccount(operator, user.id);
    expect(await seen(operator, user)).toEqual([false, false, false]);

    await guessPasswords(user);
    await owner.walk('recovery', { identifier: user.email });
    await owner.submit(await codeSentTo(user.email));
    await owner.submit({ password: NEW_PASSWORD });
    expect(await seen(operator, user)).toEqual([false, false, false]);
  });
});
