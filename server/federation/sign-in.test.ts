import { describe, expect, it } from 'vitest';
import { createOperator } from '@/test/console';
import { createUser, newEmail, PASSWORD, withFactors } from '@/test/factories';
import { arrive, withIssuer } from '@/test/federation';
import {
  aborted,
  at,
  codeSentTo,
  configure,
  done,
  NEW_PASSWORD,
  newBrowser,
  nextTotp,
  signedIn,
  subjectsTo,
} from '@/test/flows';
import { db } from '../database/client';
import { forcePasswordReset } from '../platform/users';

const issuer = await withIssuer();

const identitiesOf = ({ email }) =>
  db().identity.findMany({ where: { user: { email } }, orderBy: { id: 'asc' } });
const whoIs = async (browser) => (await browser.caller())?.user.email;

async function linked(user, login = newEmail()) {
  await db().identity.create({
    data: {
      userId: user.id,
      issuer: issuer.url,
      subject: login,
      providerId: 'trusted',
      label: login,
    },
  });
  return login;
}

describe('someone new', () => {
  it('is not taken for the user who has that subject at another issuer', async () => {
    const [user, subject] = [await createUser(), newEmail()];
    await db().identity.create({
      data: {
        userId: user.id,
        issuer: 'https://other.test',
        subject,
        providerId: 'trusted',
        label: '',
      },
    });
    expect(await whoIs((await arrive('trusted', subject)).browser)).toBe(subject);
  });

  it('gets an account with no password from a trusted, verified email, and is known by issuer and subject from then on', async () => {
    const email = newEmail();
    const first = await arrive('trusted', email, { next: '/t/acme?tab=1' });
    expect(first).toMatchObject({ ...done, redirect: '/t/acme?tab=1' });
    expect((await first.browser.caller()).session.claims).toEqual({
      flow: 'provider',
      proofs: ['provider'],
    });
    expect(await db().user.findUnique({ where: { email } })).toMatchObject({
      name: 'Newcomer',
      passwordHash: null,
      emailProvenAt: expect.any(Date),
    });

    issuer.accounts.set(email, { email: (await createUser()).email, email_verified: true });
    expect(await whoIs((await arrive('trusted', email)).browser)).toBe(email);
  });

  it.each([
    ['a provider that is not trusted for it', 'untrusted', true, (email) => email],
    ['an email that is not verified', 'trusted', false, (email) => email],
    ['a verification that is only text', 'trusted', 'false', (email) => email],
    [
      'an email that normalising makes another',
      'trusted',
      true,
      (email) => email.replace('example', 'ｅxample'),
    ],
  ])(
    'proves the inbox by a code first, with %s',
    async (_case, providerId, email_verified, spelt) => {
      const email = newEmail();
      issuer.accounts.set(email, { email: spelt(email), email_verified });
      const { browser, ...reply } = await arrive(providerId, email);
      expect(reply).toMatchObject(at('code'));
      expect(await db().user.count({ where: { email } })).toBe(0);
      expect(await browser.submit(await codeSentTo(email))).toMatchObject(done);
      expect(await whoIs(browser)).toBe(email);
    },
  );

  it('gets no account where signup is closed, or without an email', async () => {
    issuer.accounts.set('nameless', {});
    expect(await arrive('trusted', 'nameless')).toMatchObject(aborted('provider-no-email'));
    configure({ signup: { isOpen: false } });
    expect(await arrive('trusted', newEmail())).toMatchObject(aborted('signup-closed'));
  });

  it('cannot bring their own word of who they are', async () => {
    const arrival = { issuer: issuer.url, subject: 'x', email: newEmail(), isEmailProven: true };
    expect(await newBrowser().start('provider', { arrival })).toEqual(aborted('provider-gone'));
  });
});

describe('a matching address', () => {
  it('takes over no account: its password and second factor come before the link', async () => {
    const user = await withFactors('totp');
    const { browser, ...reply } = await arrive('trusted', user.email);
    expect(reply).toMatchObject(at('password', { provider: 'Example' }));
    expect(await browser.submit({ password: 'a guess' })).toMatchObject(at('password'));
    expect(await browser.submit({ password: PASSWORD })).toMatchObject(at('factor'));
    expect([await identitiesOf(user), await browser.caller()]).toEqual([[], undefined]);

    expect(await browser.submit(await nextTotp())).toMatchObject(done);
    expect(await identitiesOf(user)).toHaveLength(1);
    expect(await subjectsTo(user.email)).toContain('Your ways to sign in were changed');
  });

  it('tells an untrusted provider’s user nothing of the account before the code', async () => {
    const [user, stranger] = [await createUser(), newEmail()];
    const [known, unknown] = [
      await arrive('untrusted', user.email),
      await arrive('untrusted', stranger),
    ];
    expect([known.step, Object.keys(known.data)]).toEqual([
      unknown.step,
      Object.keys(unknown.data),
    ]);
    expect(await known.browser.submit(await codeSentTo(user.email))).toMatchObject(at('password'));
  });

  it('opens an account with no password by a mailed code, and only where mail is a way in', async () => {
    const user = await createUser({ passwordHash: null });
    configure({ signIn: { magicLink: false, recovery: false } });
    const refused = await arrive('trusted', user.email);
    expect(await refused.browser.submit(await codeSentTo(user.email))).toEqual(
      aborted('link-first'),
    );

    configure({ signIn: { magicLink: true } });
    const { browser } = await arrive('trusted', user.email);
    expect(await browser.submit(await codeSentTo(user.email))).toMatchObject(done);
  });

  it('is not linked for a managed account', async () => {
    const user = await createUser({ platformRoles: { create: { roleId: 'managed' } } });
    const { browser } = await arrive('trusted', user.email);
    expect(await browser.submit({ password: PASSWORD })).toEqual(aborted('not-allowed'));
  });

  it.each(['a provider', 'a link'])(
    'leaves whoever claimed it without proof no way in, once its owner arrives by %s',
    async (way) => {
      const claimed = await createUser({ emailProvenAt: null });
      const [claimant, theirLogin] = [await signedIn(claimed), await linked(claimed)];
      issuer.accounts.set(theirLogin, {});

      const owner =
        way === 'a link' ? newBrowser() : (await arrive('trusted', claimed.email)).browser;
      if (way === 'a link') await owner.askForLink(claimed);
      expect(await owner.submit(await codeSentTo(claimed.email))).toMatchObject(at('set-password'));
      expect(await owner.submit({ password: NEW_PASSWORD })).toMatchObject(done);

      expect(await claimant.caller()).toBeUndefined();
      expect(await newBrowser().signIn(claimed)).toMatchObject(at('credentials'));
      expect(await arrive('trusted', theirLogin)).toMatchObject(aborted('provider-no-email'));
    },
  );
});

describe('the sign-in tail', () => {
  it('still challenges a user with TOTP', async () => {
    const { browser, ...reply } = await arrive('trusted', await linked(await withFactors('totp')));
    expect([reply.step, await browser.caller()]).toEqual(['factor', undefined]);
    expect(await browser.submit(await nextTotp())).toMatchObject(done);
  });

  it.each([
    [{ status: 'disabled' }, aborted('account-disabled')],
    [{ lockedAt: new Date() }, aborted('account-locked')],
    [{ mustChangePassword: true }, at('set-password')],
  ])('holds an account with %j', async (data, expected) => {
    const reply = await arrive('trusted', await linked(await createUser(data)));
    expect(reply).toMatchObject(expected);
    expect(await reply.browser.caller()).toBeUndefined();
  });
});

describe('on the account page', () => {
  it('links after a step-up, whatever the email there, and never what another account has', async () => {
    const [user, login] = [await createUser(), newEmail()];
    const { browser, ...reply } = await arrive('untrusted', login, {
      browser: await signedIn(user),
      isLinking: true,
    });
    expect(reply).toMatchObject(at('password'));
    expect(await browser.submit({ password: PASSWORD })).toMatchObject(
      at('link-provider', { provider: 'Example', email: login }),
    );
    expect(await browser.submit()).toMatchObject(done);
    expect(await whoIs((await arrive('untrusted', login)).browser)).toBe(user.email);

    const other = { browser: await signedIn(await createUser()), isLinking: true };
    expect(await arrive('untrusted', login, other)).toMatchObject(aborted('provider-taken'));
  });

  it('unlinks one’s own, and not another’s', async () => {
    const [user, other] = [await createUser(), await createUser()];
    await Promise.all([linked(user), linked(other)]);
    const browser = await signedIn(user);
    const unlinking = async (whose) => ({
      flow: 'unlink-provider',
      choice: (await identitiesOf(whose))[0].id,
    });
    expect(await browser.walk(await unlinking(other))).toEqual(aborted('not-allowed'));
    expect(await browser.walk(await unlinking(user), { password: PASSWORD }, {})).toMatchObject(
      done,
    );
    expect(await identitiesOf(user)).toEqual([]);
  });

  it('never unlinks the last way in, not even two at once', async () => {
    const user = await createUser({ passwordHash: null });
    const browsers = [];
    for (const index of [0, 1]) {
      await linked(user, `${index} of ${user.id}`);
      browsers.push((await arrive('trusted', `${index} of ${user.id}`)).browser);
    }
    for (const [index, { id: choice }] of (await identitiesOf(user)).entries()) {
      await browsers[index].walk({ flow: 'unlink-provider', choice }, {});
      expect(await browsers[index].submit(await codeSentTo(user.email))).toMatchObject(
        at('unlink-provider'),
      );
    }
    const replies = await Promise.all(browsers.map((browser) => browser.submit()));
    expect(replies.map(({ status }) => status).sort()).toEqual(['aborted', 'done']);

    const [{ id: choice }, ...others] = await identitiesOf(user);
    expect(others).toEqual([]);
    expect(await browsers[0].start('unlink-provider', { choice })).toEqual(aborted('last-way-in'));
  });
});

it('unlinks every provider when an operator revokes the password', async () => {
  const user = await createUser();
  await linked(user);
  await forcePasswordReset(await createOperator(), user.id, { revoke: true });
  expect(await identitiesOf(user)).toEqual([]);
});
