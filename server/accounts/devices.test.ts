import { describe, expect, it } from 'vitest';
import { createUser, newClient, PASSWORD, withFactors } from '@/test/factories';
import {
  at,
  codeSentTo,
  configure,
  done,
  messagesTo,
  newBrowser,
  nextTotp,
  signedIn,
  subjectsTo,
} from '@/test/flows';
import { everythingStored, passSeconds } from '@/test/helpers';
import { db } from '../database/client';
import { forgetDevice, forgetDevices, listDevices } from './devices';

const NEW_SIGN_IN = 'New sign-in to your account';
const [LISBON, PORTO, TOKYO] = [
  [38.72, -9.14],
  [41.15, -8.61],
  [35.68, 139.69],
].map(([latitude, longitude]) => ({ latitude, longitude }));

const noticesTo = async (address) =>
  (await subjectsTo(address)).filter((subject) => subject === NEW_SIGN_IN).length;

async function trusting(user, browser = newBrowser()) {
  await browser.signIn(user);
  await browser.submit({ ...(await nextTotp()), trustDevice: true });
  return browser;
}

describe('recognition', () => {
  it('silences the notice for five devices, and skips no factor', async () => {
    const [user, browsers] = [await withFactors('totp'), []];
    for (let count = 0; count < 6; count++) browsers.push(await signedIn(user));
    expect(await noticesTo(user.email)).toBe(5);

    for (const [browser, notices] of [
      [browsers[1], 5],
      [browsers[0], 6],
      [browsers[1], 6],
    ]) {
      expect(await browser.signIn(user)).toMatchObject(at('factor'));
      await browser.submit(await nextTotp());
      expect(await noticesTo(user.email)).toBe(notices);
    }
    expect(await everythingStored()).not.toContain(browsers[1].devices.seen);
  });

  it('is by account, so that two people can share a browser', async () => {
    const [one, other] = [await createUser(), await createUser()];
    const [browser] = [await signedIn(one), await signedIn(other)];
    for (const user of [other, one, other]) await browser.signIn(user);
    expect([await noticesTo(one.email), await noticesTo(other.email)]).toEqual([0, 1]);
  });

  it('works for a program that sends its token back', async () => {
    const user = await createUser();
    const signIn = (device) =>
      newBrowser().walk(
        { flow: 'login', transport: 'token', device },
        { identifier: user.email, password: PASSWORD },
      );
    await signIn((await signIn()).device);
    expect(await noticesTo(user.email)).toBe(0);
  });

  it('writes to no inbox that nobody has proved', async () => {
    const user = await createUser({ emailProvenAt: null });
    await signedIn(user);
    await signedIn(user);
    expect(await messagesTo(user.email)).toEqual([]);
  });
});

describe('trust', () => {
  it('skips the factor for that user alone, for 30 days', async () => {
    const [user, other] = [await withFactors('totp'), await withFactors('totp')];
    const browser = await trusting(user);
    expect(await browser.signIn(other)).toMatchObject(at('factor'));
    expect(await browser.signIn(user)).toMatchObject(done);
    expect((await browser.caller()).session.claims.proofs).toEqual(['password', 'trusted-device']);
    passSeconds(30 * 86_400);
    expect(await browser.signIn(user)).toMatchObject(at('factor'));
  });

  it('is kept for each of the people who share a browser, however often one renews it', async () => {
    const [one, other] = [await withFactors('totp'), await withFactors('totp')];
    const browser = await trusting(other, await trusting(one));
    for (const user of [one, other]) expect(await browser.signIn(user)).toMatchObject(done);
    expect(await listDevices({ user: one }, [browser.devices.trusted])).toContainEqual(
      expect.objectContaining({ kind: 'trusted', isCurrent: true }),
    );

    for (let count = 0; count < 10; count++) {
      await forgetDevices(db(), other.id, 'trusted');
      await trusting(other, browser);
    }
    const start = { flow: 'login', transport: 'token', device: browser.devices };
    expect(
      await newBrowser().walk(start, { identifier: one.email, password: PASSWORD }),
    ).toMatchObject(done);
  });

  it('takes neither a recognition token nor one that was planted', async () => {
    const [user, victim, attacker] = [await withFactors('totp'), newBrowser(), newBrowser()];
    const planted = 'p'.repeat(43);
    for (const browser of [victim, attacker]) browser.devices = { seen: planted, trusted: planted };
    await trusting(user, victim);
    expect(await attacker.signIn(user)).toMatchObject(at('factor'));
  });

  it('can be bound to the address, or switched off', async () => {
    configure({ deviceTrust: { isBoundToAddress: true } });
    const user = await withFactors('totp');
    const browser = await trusting(user);
    const { client } = browser;
    browser.client = newClient();
    expect(await browser.signIn(user)).toMatchObject(at('factor'));
    browser.client = client;
    expect(await browser.signIn(user)).toMatchObject(done);

    configure({ deviceTrust: false });
    expect(await browser.signIn(user)).toMatchObject(at('factor'));
    expect((await trusting(user)).devices.trusted).toBeUndefined();
  });

  it('is taken back by its owner, and by nobody else', async () => {
    const [user, client] = [await withFactors('totp'), newClient()];
    const browser = await trusting(user);
    const { id } = (await listDevices({ user })).find(({ kind }) => kind === 'trusted');
    await expect(forgetDevice({ user: await createUser(), client }, id)).rejects.toMatchObject({
      status: 404,
    });
    await forgetDevice({ user, client }, id);
    expect(await browser.signIn(user)).toMatchObject(at('factor'));
  });
});

describe('impossible travel', () => {
  const from = (place, browser = newBrowser()) =>
    Object.assign(browser, { client: { ...newClient(), place } });

  it('outranks trust and alerts the owner, until there has been time to get there', async () => {
    const user = await withFactors('totp');
    const browser = await trusting(user, from(LISBON));
    expect(await from(PORTO, browser).signIn(user)).toMatchObject(done);
    passSeconds(10 * 3600);
    expect(await from(TOKYO, browser).signIn(user)).toMatchObject(
      at('factor', { reason: 'impossible-travel' }),
    );
    expect(await subjectsTo(user.email)).toEqual(['Unusual sign-in to your account']);

    passSeconds(2 * 3600);
    expect(await browser.signIn(user)).toMatchObject(done);
  });

  it('asks an account without a factor for a mailed code, each time', async () => {
    const [user, far] = [await createUser(), from(TOKYO)];
    await from(LISBON).signIn(user);
    await far.signIn(user);
    expect(await far.signIn(user)).toMatchObject(
      at('factor', { method: 'email', hasOtherMethods: false }),
    );
    expect(await far.submit(await codeSentTo(user.email))).toMatchObject(done);
  });
});
