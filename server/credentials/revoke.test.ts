import { expect, it } from 'vitest';
import { credentialsOn, DAY, HOUR, STORES } from '@/test/credentials/stores';
import { CAUSE, LISTING, onStores, STATELESS } from '@/test/credentials/suite';
import { createUser } from '@/test/factories';
import { db } from '../database/client';

const invalid = { code: 'invalid_token' };

onStores((world) => {
  it('revokes an access token alone', async () => {
    const { app, refresh, works, credentials } = await world();
    const first = await app();
    const second = await refresh(first);
    await credentials.revoke(first.accessToken, CAUSE);
    expect(await works(first, second, await refresh(second))).toEqual([false, true, true]);
  });

  it('ends the session of a cookie or a refresh token, and no other', async () => {
    const { app, browser, works, credentials } = await world();
    const [session, tokens, other] = [await browser(), await app(), await browser()];
    for (const token of [session.cookie, tokens.refreshToken, session.cookie, 'junk']) {
      await credentials.revoke(token, CAUSE);
    }
    expect(await works(session, tokens, other)).toEqual([false, false, true]);
  });

  it('ends a whole family by its id, and records that once', async () => {
    const { app, refresh, works, credentials, events, user, client } = await world();
    const first = await app();
    const second = await refresh(first);
    const cause = { reason: 'sign-out', by: { user, client } };

    expect(await credentials.revokeSession(first, cause)).toBe(true);
    expect(await credentials.revokeSession(first, cause)).toBe(false);
    expect(await works(first, second)).toEqual([false, false]);
    await expect(refresh(second)).rejects.toMatchObject(invalid);
    expect(await events('session.ended')).toEqual([
      { userId: user.id, sessionId: first.id, reason: 'sign-out' },
    ]);
  });

  it("ends no session in another user's name", async () => {
    const { browser, works, credentials } = await world();
    const session = await browser();
    await credentials.revokeSession({ ...session, userId: (await createUser()).id }, CAUSE);
    expect(await works(session)).toEqual([true]);
  });

  it('revokes all, and spares one that is issued in the same millisecond', async () => {
    const { app, browser, refresh, works, credentials, user } = await world();
    const [session, tokens] = [await browser(), await app()];
    const strangers = await browser({ userId: (await createUser()).id });

    await credentials.revokeAll(user.id, CAUSE);
    const after = await browser();
    expect(await works(session, tokens, strangers, after)).toEqual([false, false, true, true]);
    await expect(refresh(tokens)).rejects.toMatchObject(invalid);

    await credentials.revokeAll(user.id, CAUSE);
    expect(await works(after)).toEqual([false]);
  });

  it('revokes all others, again and again, and the one that is left can refresh', async () => {
    const { app, browser, refresh, works, credentials, user } = await world();
    const kept = await app();
    let tokens = kept;
    for (let round = 0; round < 3; round++) {
      const other = await browser();
      await credentials.revokeAll(user.id, { ...CAUSE, except: kept.id });
      tokens = await refresh(tokens);
      expect(await works(kept, tokens, other)).toEqual([true, true, false]);
    }
  });

  it('brings no session back by sparing it', async () => {
    const { browser, works, credentials, user } = await world();
    const [first, second] = [await browser(), await browser()];
    await credentials.revokeAll(user.id, { ...CAUSE, except: first.id });
    await credentials.revokeAll(user.id, { ...CAUSE, except: second.id });
    expect(await works(first, second)).toEqual([false, false]);
  });

  it('sweeps without reviving what was revoked, or ending what is alive', async () => {
    const { app, browser, at, works, credentials } = await world();
    const [ended, kept, tokens] = [await browser(), await browser(), await app()];
    await credentials.revokeSession(ended, CAUSE);
    await credentials.revoke(tokens.accessToken, CAUSE);

    for (const seconds of [14 * 60, 59 * DAY, 90 * DAY - 1]) {
      at(seconds);
      await credentials.sweep(0);
      expect(await works(ended, kept, tokens)).toEqual([false, true, false]);
    }
  });
});

onStores((world) => {
  it('says how many sessions it ended', async () => {
    const { app, browser, credentials, user } = await world();
    const [kept] = [await browser(), await browser(), await app()];
    expect(await credentials.revokeAll(user.id, { ...CAUSE, except: kept.id })).toBe(2);
  });

  it('sweeps away sessions that have expired or sat idle, after the margin', async () => {
    const { app, browser, at, works, credentials, store, user } = await world();
    const [expired, idle, used] = [await app(), await browser(), await browser()];
    const keptAt = async (seconds) => {
      at(seconds);
      await works(used);
      await credentials.sweep(HOUR * 1000);
      return new Set((await store.list(db(), user.id)).map(({ id }) => id));
    };
    expect(await keptAt(30 * DAY)).toEqual(new Set([expired.id, idle.id, used.id]));
    expect(await keptAt(30 * DAY + HOUR)).toEqual(new Set([idle.id, used.id]));
    expect(await keptAt(60 * DAY + HOUR)).toEqual(new Set([used.id]));
    expect(await keptAt(90 * DAY + HOUR)).toEqual(new Set());
  });
}, LISTING);

onStores((world, { name }) => {
  it('keeps its denylist and its epochs over a restart', async () => {
    const { browser, credentials, user } = await world();
    const early = await browser();
    await credentials.revokeAll(user.id, CAUSE);
    const [denied, kept] = [await browser(), await browser()];
    await credentials.revoke(denied.cookie, CAUSE);

    const restarted = credentialsOn(STORES[name]());
    expect(await restarted.validate('cookie', early.cookie)).toBeNull();
    expect(await restarted.validate('cookie', denied.cookie)).toBeNull();
    expect(await restarted.validate('cookie', kept.cookie)).not.toBeNull();
  });

  it('stores nothing for a sign-in, and sweeps its marks once their tokens have expired', async () => {
    const { app, at, refresh, credentials, user } = await world();
    const marks = () => db().tokenMark.count({ where: { userId: user.id } });
    const tokens = await app();
    expect([await marks(), await credentials.list(user.id)]).toEqual([0, null]);

    await credentials.revoke((await refresh(tokens)).refreshToken, CAUSE);
    expect(await marks()).toBeGreaterThan(0);
    at(90 * DAY);
    await credentials.sweep(0);
    expect(await marks()).toBe(0);
  });
}, STATELESS);
