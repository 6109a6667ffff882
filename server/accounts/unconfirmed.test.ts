import { describe, expect, it } from 'vitest';
import { keyOf } from '@/test/console';
import {
  actorIn,
  addMember,
  createTenant,
  createUser,
  newEmail,
  PASSWORD,
  withFactors,
} from '@/test/factories';
import { arrive, withIssuer } from '@/test/federation';
import { at, codeSentTo, done, linkSentTo, messagesTo, newBrowser, signedIn } from '@/test/flows';
import { db } from '../database/client';
import { firstOperatorLink } from './first-operator';

await withIssuer();

const WARNING = 'Going on removes the password and 1 API key.';

const lastMailTo = async ({ email }) => (await messagesTo(email)).at(-1).text;
const keysOf = ({ id }) => db().apiKey.count({ where: { makerId: id } });

async function withKey(user) {
  const tenant = await createTenant();
  await keyOf(await actorIn(tenant, await addMember(tenant, ['admin'], { user })), 'read:member');
  return user;
}

async function signInByLink(user) {
  const browser = newBrowser();
  await browser.askForLink(user);
  return browser.submit(await codeSentTo(user.email));
}

it('leaves the first operator their password and keys at their first sign-in link', async () => {
  const [email, key] = [newEmail(), (await firstOperatorLink()).searchParams.get('key')];
  await newBrowser().walk('setup', { key, email, name: 'First' }, { password: PASSWORD });
  const operator = await withKey(await db().user.findUnique({ where: { email } }));

  expect(await signInByLink(operator)).toMatchObject(done);
  expect(await keysOf(operator)).toBe(1);
  expect(await newBrowser().signIn(operator)).toMatchObject(done);
});

describe('an account whose address nobody has confirmed', () => {
  const unconfirmed = async () => withKey(await createUser({ emailProvenAt: null }));

  it.each(['login', 'recovery'])('is warned before a %s link, and told after it', async (flow) => {
    const [user, browser] = [await unconfirmed(), newBrowser()];
    const asked = await (flow === 'login'
      ? browser.askForLink(user)
      : browser.walk(flow, { identifier: user.email }));
    // Anyone can get that far.
    expect(JSON.stringify(asked.data)).not.toContain('API key');
    expect(await lastMailTo(user)).toContain(WARNING);

    const { data } = await browser.start(flow, { link: await linkSentTo(user.email) });
    expect([data.warning, await keysOf(user)]).toEqual([expect.stringContaining(WARNING), 1]);

    expect(await browser.submit()).toMatchObject(
      at('set-password', { removed: ['the password', '1 API key'] }),
    );
    expect(await lastMailTo(user)).toContain('removed the password and 1 API key.');
    expect(await keysOf(user)).toBe(0);
  });

  it('is warned by the code that links a provider', async () => {
    const user = await unconfirmed();
    await arrive('trusted', user.email);
    expect(await lastMailTo(user)).toContain(WARNING);
  });

  it('keeps everything when its owner does as the warning says', async () => {
    const user = await unconfirmed();
    const browser = await signedIn(user);
    await browser.walk('change-email', { password: PASSWORD }, { address: user.email });
    expect(await lastMailTo(user)).not.toContain('removes');
    expect(await browser.submit(await codeSentTo(user.email))).toMatchObject(done);

    expect(await signInByLink(user)).toMatchObject(done);
    expect(await keysOf(user)).toBe(1);
  });

  it('gets no warning where it has a factor, or nothing to lose', async () => {
    const guarded = await withFactors('totp');
    await db().user.update({ where: { id: guarded.id }, data: { emailProvenAt: null } });
    for (const user of [guarded, await createUser({ emailProvenAt: null, passwordHash: null })]) {
      await signInByLink(user);
      expect(await lastMailTo(user)).toMatch(/^Enter this code/);
    }
  });
});
