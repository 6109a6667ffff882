import { describe, expect, it } from 'vitest';
import { authConfig } from '@/auth.config';
import { createOperator } from '@/test/console';
import {
  createTeam,
  createUser,
  newClient,
  newEmail,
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
  NEW_PASSWORD,
  newBrowser,
  nextTotp,
  signedIn,
  subjectsTo,
} from '@/test/flows';
import { outcomes, passSeconds } from '@/test/helpers';
import { db } from '../database/client';
import { unlockAccount } from './lockout';

const { limit, window } = authConfig.attempts.perAccount;
const WRONG = { code: 'wrong' };

async function guessAway(user, browser = newBrowser()) {
  for (let count = 0; count < limit; count++) await browser.signIn(user, 'wrong');
}

async function recover(user, browser = newBrowser()) {
  await browser.walk('recovery', { identifier: user.email });
  return browser.submit(await codeSentTo(user.email));
}

it('lets the owner in on a recognised device while a stranger is locked out, and limits that device too', async () => {
  const user = await withFactors('totp');
  const [own, strangers] = [await signedIn(user), await signedIn(await createUser())];
  await guessAway(user, strangers);
  expect(await outcomes([strangers.signIn(user), newBrowser().signIn(user)])).toEqual(
    Array(2).fill('too_many_attempts'),
  );

  await own.signIn(user);
  expect(await own.submit(await nextTotp())).toMatchObject(done);
  await guessAway(user, own);
  expect(await outcomes([own.signIn(user)])).toEqual(['too_many_attempts']);
});

it.each([
  [true, ' If you have forgotten your password, you can reset it now.'],
  [false, ''],
])('offers a reset in place of the wait, for any address: recovery %s', async (recovery, offer) => {
  configure({ signIn: { recovery } });
  for (const target of [await createUser(), { email: newEmail() }]) {
    await guessAway(target);
    await expect(newBrowser().signIn(target)).rejects.toMatchObject({
      code: 'too_many_attempts',
      message: `Too many attempts. Try again in ${window / 60} minutes.${offer}`,
      details: { retryAfter: expect.any(Number) },
    });
  }
});

describe.each(['self-service', 'admin-only'])('a %s lock', (lockout) => {
  it('outlasts the window, tells the owner, and looks the same without an account', async () => {
    configure({ lockout });
    const [user, nobody] = [await createUser(), { email: newEmail() }];
    for (const target of [user, nobody]) await guessAway(target);
    passSeconds(window + 1);

    const refusal = await newBrowser()
      .signIn(user)
      .catch((error) => error);
    expect(refusal).toMatchObject({ code: 'account_locked', status: 423 });
    await expect(newBrowser().signIn(nobody)).rejects.toEqual(refusal);
    expect(await subjectsTo(user.email)).toEqual(['Your account is locked']);
  });

  it('also stops a link that was asked for since', async () => {
    configure({ lockout });
    const [user, browser] = [await createUser(), newBrowser()];
    await guessAway(user);
    await browser.askForLink(user);
    expect(await browser.walk({ flow: 'login', link: await linkSentTo(user.email) }, {})).toEqual(
      aborted('account-locked'),
    );
  });
});

it('ends a self-service lock by a recovery', async () => {
  configure({ lockout: 'self-service' });
  const [user, browser] = [await createUser(), newBrowser()];
  await guessAway(user);
  expect(await recover(user, browser)).toMatchObject(at('set-password'));
  await browser.submit({ password: NEW_PASSWORD });
  expect(await newBrowser().signIn(user, NEW_PASSWORD)).toMatchObject(done);
});

it("ends an admin-only lock by an operator alone, not by a recovery or the tenant's admin", async () => {
  configure({ lockout: 'admin-only' });
  const [{ viewer, admin }, client] = [await createTeam(), newClient()];
  const operator = await createUser({ platformRoles: { create: { roleId: 'operator' } } });
  await guessAway(viewer);
  expect(await recover(viewer)).toEqual(aborted('account-locked'));
  await expect(unlockAccount({ user: admin, client }, viewer.id)).rejects.toMatchObject({
    status: 403,
  });

  await unlockAccount({ user: operator, client }, viewer.id);
  expect(await newBrowser().signIn(viewer)).toMatchObject(done);
});

it('records that an operator ended a temporary lockout', async () => {
  const [user, operator] = [await createUser(), await createOperator()];
  await guessAway(user);
  await unlockAccount(operator, user.id);
  expect(await db().auditEvent.findMany({ where: { actorId: operator.user.id } })).toMatchObject([
    { type: 'account.unlocked', details: { userId: user.id } },
  ]);
  expect(await newBrowser().signIn(user)).toMatchObject(done);
});

it('gives no new guesses at a factor for a change of password', async () => {
  const browser = await signedIn(await withFactors('totp'));
  await browser.start('manage-mfa');
  for (let count = 1; count < limit; count++) await browser.submit(WRONG);
  expect(
    await browser.walk('change-password', { currentPassword: PASSWORD, password: NEW_PASSWORD }),
  ).toMatchObject(done);

  await browser.walk('manage-mfa', WRONG);
  expect(await outcomes([browser.submit(WRONG)])).toEqual(['too_many_attempts']);
});

it('judges no more guesses for their coming at once, and stops a flow that was past its factor', async () => {
  configure({
    lockout: 'admin-only',
    consents: [{ id: 'a', version: '1', text: 'A', isRequired: false }],
  });
  const [user, guesser, waiting] = [await withFactors('totp'), newBrowser(), newBrowser()];
  for (const browser of [guesser, waiting]) await browser.signIn(user);
  await waiting.submit(await nextTotp());

  const results = await outcomes(Array.from({ length: 4 * limit }, () => guesser.submit(WRONG)));
  expect(results.filter((result) => result === 'ok')).toHaveLength(limit);
  expect(await waiting.submit()).toEqual(aborted('account-locked'));
});

it('lifts no lock, and gives no new guesses, for the inbox alone', async () => {
  configure({ lockout: 'self-service' });
  const [user, browser] = [await withFactors('totp'), newBrowser()];
  await guessAway(user);
  await recover(user, browser);
  for (let count = 0; count < limit; count++) await browser.submit(WRONG);
  expect(await outcomes([recover(user), newBrowser().signIn(user)])).toEqual([
    'account_locked',
    'too_many_attempts',
  ]);

  passSeconds(window + 1);
  await browser.submit(await nextTotp());
  expect(await browser.submit({ password: NEW_PASSWORD })).toMatchObject(done);
});
