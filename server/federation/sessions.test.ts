import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { credentialsOn, STORES } from '@/test/credentials/stores';
import { createUser, newClient, newEmail, PASSWORD } from '@/test/factories';
import { arrive, withIssuer } from '@/test/federation';
import { done, signedIn } from '@/test/flows';
import * as app from '../credentials';
import { db } from '../database/client';

const issuer = await withIssuer();

const STEP_UP = { password: PASSWORD };

const areSignedIn = (...browsers) =>
  Promise.all(browsers.map(async (one) => Boolean(await one.caller())));

async function linkTo({ id: userId }) {
  const subject = newEmail();
  const { id: choice } = await db().identity.create({
    data: { userId, issuer: issuer.url, subject, providerId: 'trusted', label: subject },
  });
  return {
    signIn: async () => (await arrive('trusted', subject)).browser,
    async unlinkIn(browser) {
      expect(await browser.walk({ flow: 'unlink-provider', choice }, STEP_UP, {})).toMatchObject(
        done,
      );
    },
  };
}

describe('unlinking a provider', () => {
  it('ends the sessions that it began, renewed or not, and no others', async () => {
    const user = await createUser();
    const [going, staying] = [await linkTo(user), await linkTo(user)];
    const [plain, renewed, other] = [
      await going.signIn(),
      await going.signIn(),
      await staying.signIn(),
    ];
    for (const browser of [renewed, other])
      expect(await browser.walk('verify', STEP_UP)).toMatchObject(done);
    const [byPassword, here] = [await signedIn(user), await going.signIn()];

    await going.unlinkIn(here);
    expect(await areSignedIn(plain, renewed)).toEqual([false, false]);
    expect(await areSignedIn(other, byPassword, here)).toEqual([true, true, true]);
  });

  it('ends a provider’s session that does not name its identity', async () => {
    const user = await createUser();
    const claims = { flow: 'provider', proofs: ['provider'] };
    const { cookie } = await app
      .credentials()
      .issue({ userId: user.id, transport: 'cookie', client: newClient(), claims });
    await (await linkTo(user)).unlinkIn(await signedIn(user));
    expect(await app.credentials().validate('cookie', cookie.token)).toBeNull();
  });

  it('ends all others on a store that keeps no list', async () => {
    const spy = vi
      .spyOn(app, 'credentials')
      .mockReturnValue(credentialsOn(STORES.jwt(), {}, Date.now));
    onTestFinished(() => spy.mockRestore());
    const user = await createUser();
    const identity = await linkTo(user);
    const [there, here] = [await identity.signIn(), await signedIn(user)];
    expect(await areSignedIn(there, here)).toEqual([true, true]);
    await identity.unlinkIn(here);
    expect(await areSignedIn(there, here)).toEqual([false, true]);
  });
});
