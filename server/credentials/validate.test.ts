import fc from 'fast-check';
import { expect, it, vi } from 'vitest';
import { DAY, HOUR, MINUTE, START } from '@/test/credentials/stores';
import { LISTING, onStores } from '@/test/credentials/suite';
import { breakAudit, everythingStored } from '@/test/helpers';
import { hashToken } from '../crypto/tokens';
import { db } from '../database/client';

onStores((world) => {
  it('gives the session, its claims, and only the listed fields of the user', async () => {
    const { browser, credentials, user } = await world();
    const claims = { flow: 'login', plan: { seats: [1, null], name: '"é\' 🙂' } };
    const { id, cookie } = await browser({ claims });

    expect(await credentials.validate('cookie', cookie)).toEqual({
      user: { id: user.id, email: user.email, name: user.name },
      session: {
        ...{ id, userId: user.id, claims },
        ...{ createdAt: START, lastSeenAt: START, expiresAt: START + 90 * DAY * 1000 },
      },
      fingerprint: hashToken(cookie),
    });
  });

  it('takes a token only as the kind that it is, and never its fingerprint', async () => {
    const { app, browser, credentials } = await world();
    const [{ cookie }, { accessToken, refreshToken }] = [await browser(), await app()];
    const { fingerprint } = await credentials.validate('access', accessToken);

    for (const token of [cookie, refreshToken, fingerprint]) {
      expect(await credentials.validate('access', token)).toBeNull();
    }
    for (const token of [accessToken, refreshToken]) {
      expect(await credentials.validate('cookie', token)).toBeNull();
    }
  });

  it('gives null for a token that differs in any one place, and for junk', async () => {
    const { browser, credentials } = await world();
    const { cookie } = await browser();
    const altered = [...cookie].map(
      (letter, at) => cookie.slice(0, at) + (letter === 'A' ? 'B' : 'A') + cookie.slice(at + 1),
    );
    const cut = [cookie.slice(1), cookie.slice(0, -1), `${cookie}=`, `${cookie}\n`, ` ${cookie}`];
    const junk = [
      '',
      '%',
      '\0',
      '..',
      '....',
      'e30.e30.',
      'x'.repeat(5000),
      null,
      undefined,
      7,
      {},
    ];
    const random = fc.sample(fc.string({ unit: 'binary' }), { seed: 1, numRuns: 100 });

    for (const token of [...altered, ...cut, ...junk, ...random]) {
      expect(await credentials.validate('cookie', token), String(token)).toBeNull();
    }
  });

  it('expires an access token at its millisecond', async () => {
    const { app, at, works } = await world();
    const tokens = await app();
    at(15 * MINUTE - 0.001);
    expect(await works(tokens)).toEqual([true]);
    at(15 * MINUTE);
    expect(await works(tokens)).toEqual([false]);
  });

  it('ends a session that sits idle, and keeps one in use until its lifetime ends', async () => {
    const { browser, at, works } = await world({ session: { idle: DAY, lifetime: 2 * DAY } });
    const [used, idle] = [await browser(), await browser()];
    at(DAY - 1);
    expect(await works(used)).toEqual([true]);
    at(DAY);
    expect(await works(used, idle)).toEqual([true, false]);
    at(2 * DAY - 2);
    expect(await works(used)).toEqual([true]);
    at(2 * DAY);
    expect(await works(used)).toEqual([false]);
  });

  it('holds sessions that exist to a lifetime that was shortened', async () => {
    const { browser, at, works, under } = await world();
    const session = await browser();
    at(HOUR);
    expect(await works(session)).toEqual([true]);
    expect(
      await under({ session: { lifetime: HOUR } }).validate('cookie', session.cookie),
    ).toBeNull();
  });

  it('writes last seen once in five minutes, however many requests come', async () => {
    const { browser, at, works, store, credentials } = await world();
    const session = await browser();
    const [{ find }, writes] = [store, []];
    vi.spyOn(store, 'find').mockImplementation(async (...given) => {
      const found = await find(...given);
      return { ...found, touch: (now) => writes.push(now) && found.touch(now) };
    });

    for (let seconds = 0; seconds <= 11 * MINUTE; seconds += 10) {
      at(seconds);
      await works(session);
    }
    expect(writes).toEqual([START + 300_000, START + 600_000]);
    const { lastSeenAt } = (await credentials.validate('cookie', session.cookie)).session;
    expect(lastSeenAt).toBe(START + 600_000);
  });

  it('stops at once for an account that is disabled or deleted', async () => {
    const { app, browser, works, refresh, user } = await world();
    const [session, tokens] = [await browser(), await app()];
    const where = { id: user.id };

    await db().user.update({ where, data: { status: 'disabled' } });
    expect(await works(session, tokens)).toEqual([false, false]);
    await expect(refresh(tokens)).rejects.toMatchObject({ code: 'invalid_token' });
    await db().user.delete({ where });
    expect(await works(session, tokens)).toEqual([false, false]);
  });

  it('keeps no token in the database', async () => {
    const { app, browser, refresh } = await world();
    const [{ cookie }, first] = [await browser(), await app()];
    const second = await refresh(first);
    const stored = await everythingStored();
    for (const token of [cookie, first.accessToken, first.refreshToken, second.refreshToken]) {
      expect(stored).not.toContain(token);
    }
  });

  it('fits the largest claims in a cookie, and refuses what it could not give back', async () => {
    const { browser, works } = await world();
    const sized = (bytes) => ({ flow: 'x'.repeat(bytes - '{"flow":""}'.length) });
    const largest = await browser({ claims: sized(1024) });
    expect(largest.cookie.length).toBeLessThan(4000);
    expect(await works(largest)).toEqual([true]);

    await expect(browser({ claims: sized(1025) })).rejects.toThrow('claims must be at most 1024');
    await expect(browser({ metadata: sized(4096) })).rejects.toThrow('metadata must be at most');
    await expect(browser({ claims: { flow: 'a\0' } })).rejects.toThrow('no NUL');
  });
});

onStores((world) => {
  it('lists active sessions with their metadata, newest first, however often they refresh', async () => {
    const { app, browser, at, refresh, credentials, user, client } = await world();
    const first = await app({ metadata: { label: 'Laptop' } });
    at(1);
    const second = await browser();
    at(HOUR);
    await refresh(await refresh(first));

    expect(await credentials.list(user.id)).toMatchObject([
      { id: second.id, createdAt: START + 1000, lastSeenAt: START + 1000, metadata: client },
      { id: first.id, lastSeenAt: START + HOUR * 1000, metadata: { ...client, label: 'Laptop' } },
    ]);
  });

  it('lists no session whose tokens have all expired', async () => {
    const { app, browser, at, listed } = await world();
    const [, kept] = [await app(), await browser()];
    at(30 * DAY);
    expect(await listed()).toEqual([kept.id]);
  });

  it('starts no session that it cannot record', async () => {
    const { browser, listed } = await world();
    await breakAudit();
    await expect(browser()).rejects.toThrow('broken');
    expect(await listed()).toEqual([]);
  });
}, LISTING);
