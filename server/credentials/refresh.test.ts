import { describe, expect, it, vi } from 'vitest';
import { DAY, HOUR, MINUTE, START } from '@/test/credentials/stores';
import { CAUSE, onStores } from '@/test/credentials/suite';
import { createUser } from '@/test/factories';
import { outcomes } from '@/test/helpers';
import { hashToken } from '../crypto/tokens';

const invalid = { code: 'invalid_token', status: 401 };
const reused = { code: 'refresh_reuse_detected', status: 401 };
const time = (seconds) => START + seconds * 1000;

onStores((world) => {
  describe('rotation', () => {
    it('none: keeps the refresh token until it expires', async () => {
      const { app, at, refresh, works } = await world({ tokens: { rotation: 'none' } });
      const first = await app();
      for (const seconds of [10 * MINUTE, 20 * MINUTE]) {
        at(seconds);
        const next = await refresh(first);
        expect(next).toMatchObject({
          refreshToken: first.refreshToken,
          refreshExpiresAt: time(30 * DAY),
          accessExpiresAt: time(seconds + 15 * MINUTE),
        });
        expect(await works(next)).toEqual([true]);
      }
      at(30 * DAY);
      await expect(refresh(first)).rejects.toMatchObject(invalid);
    });

    it('always: replaces it each time, under a ceiling that does not move', async () => {
      const { app, at, refresh } = await world({ tokens: { rotation: 'always' } });
      let tokens = await app();
      for (const seconds of [10 * MINUTE, 20 * MINUTE, 30 * DAY - 1]) {
        at(seconds);
        const next = await refresh(tokens);
        expect(next.refreshToken).not.toBe(tokens.refreshToken);
        expect(next.refreshExpiresAt).toBe(time(30 * DAY));
        tokens = next;
      }
      expect(tokens.accessExpiresAt).toBe(time(30 * DAY));
      at(30 * DAY);
      await expect(refresh(tokens)).rejects.toMatchObject(invalid);
    });

    it('sliding: moves the expiry with each use, up to the lifetime of the session', async () => {
      const { app, at, refresh } = await world();
      let tokens = await app();
      const expiries = [];
      for (const days of [25, 50, 75]) {
        at(days * DAY);
        tokens = await refresh(tokens);
        expiries.push(tokens.refreshExpiresAt);
      }
      expect(expiries).toEqual([55, 80, 90].map((days) => time(days * DAY)));
      at(90 * DAY);
      await expect(refresh(tokens)).rejects.toMatchObject(invalid);
    });

    it('sliding: lets a token that is not used expire', async () => {
      const { app, at, refresh } = await world();
      const tokens = await app();
      at(30 * DAY);
      await expect(refresh(tokens)).rejects.toMatchObject(invalid);
    });

    it('stays one session with the same claims, and leaves the earlier access token valid', async () => {
      const { app, refresh, works, credentials } = await world();
      const claims = { flow: 'login', plan: 'pro' };
      const first = await app({ claims });
      const third = await refresh(await refresh(first));

      const { session } = await credentials.validate('access', third.accessToken);
      expect(session).toMatchObject({ id: first.id, claims, createdAt: START });
      expect(await works(first)).toEqual([true]);
    });

    it('takes no access token and no cookie', async () => {
      const { app, browser, refresh } = await world();
      for (const refreshToken of [(await app()).accessToken, (await browser()).cookie, '']) {
        await expect(refresh({ refreshToken })).rejects.toMatchObject(invalid);
      }
    });

    it('leaves the token unspent when the store fails on the way', async () => {
      const { app, at, refresh, works, store } = await world();
      const [tokens, { find }] = [await app(), store];
      vi.spyOn(store, 'find').mockImplementationOnce(async (...given) => ({
        ...(await find(...given)),
        extend: () => Promise.reject(new Error('Lost')),
      }));
      await expect(refresh(tokens)).rejects.toThrow('Lost');
      at(HOUR);
      expect(await works(await refresh(tokens))).toEqual([true]);
    });
  });

  describe('reuse', () => {
    it.each(['always', 'sliding'])(
      '%s: is a retry 5 s after the rotation, and ends the family 35 s after it',
      async (rotation) => {
        const { app, browser, at, refresh, works } = await world({ tokens: { rotation } });
        const [first, other] = [await app(), await browser()];
        at(10 * MINUTE);
        const second = await refresh(first);
        at(10 * MINUTE + 5);
        const retried = await refresh(first);
        expect(await works(first, second, retried)).toEqual([true, true, true]);

        at(10 * MINUTE + 35);
        await expect(refresh(first)).rejects.toMatchObject(reused);
        expect(await works(first, second, retried, other)).toEqual([false, false, false, true]);
        for (const tokens of [first, second, retried]) {
          await expect(refresh(tokens)).rejects.toMatchObject(invalid);
        }
      },
    );

    it('counts the grace from the first use, which a retry does not move', async () => {
      const { app, at, refresh } = await world();
      const tokens = await app();
      await refresh(tokens);
      at(29.999);
      await refresh(tokens);
      at(30);
      await expect(refresh(tokens)).rejects.toMatchObject(reused);
    });

    it('is seen many rotations and days later', async () => {
      const { app, at, refresh, works, credentials } = await world();
      const first = await app();
      const third = await refresh(await refresh(first));
      at(29 * DAY);
      const latest = await refresh(third);
      await credentials.sweep(0);
      await expect(refresh(first)).rejects.toMatchObject(reused);
      expect(await works(latest)).toEqual([false]);
    });

    it('serves a client that races with itself', async () => {
      const { app, refresh, works } = await world();
      const tokens = await app();
      const pairs = await Promise.all([refresh(tokens), refresh(tokens), refresh(tokens)]);
      expect(await works(...pairs)).toEqual([true, true, true]);
    });

    it('has no grace at 0, even by a clock that is behind', async () => {
      const { app, at, refresh } = await world({ tokens: { refreshGrace: 0 } });
      const tokens = await app();
      at(10);
      await refresh(tokens);
      at(9);
      await expect(refresh(tokens)).rejects.toMatchObject(reused);
    });

    it("can end all of the user's sessions, and nobody else's", async () => {
      const { app, browser, at, refresh, works } = await world({ tokens: { reuseEnds: 'user' } });
      const [stolen, own] = [await app(), await browser()];
      const strangers = await browser({ userId: (await createUser()).id });
      await refresh(stolen);
      at(MINUTE);
      await expect(refresh(stolen)).rejects.toMatchObject(reused);
      expect(await works(stolen, own, strangers)).toEqual([false, false, true]);

      // The old token must not be a way to sign its owner out again and again.
      const next = await browser();
      await expect(refresh(stolen)).rejects.toMatchObject(invalid);
      expect(await works(next)).toEqual([true]);
    });

    it('is answered in full by the next replay, when the store fails halfway', async () => {
      const { app, browser, at, refresh, works, store, events } = await world({
        tokens: { reuseEnds: 'user' },
      });
      const [stolen, own] = [await app(), await browser()];
      await refresh(stolen);
      at(MINUTE);
      vi.spyOn(store, 'endAll').mockRejectedValueOnce(new Error('Lost'));
      await expect(refresh(stolen)).rejects.toThrow('Lost');

      await expect(refresh(stolen)).rejects.toMatchObject(reused);
      expect(await works(stolen, own)).toEqual([false, false]);
      expect(await events('refresh.reused')).toHaveLength(1);
    });

    it('is audited and calls the hook once, however many replays come together', async () => {
      const onReuse = vi.fn();
      const { app, at, refresh, events, user, client } = await world({ tokens: { onReuse } });
      const tokens = await app();
      await refresh(tokens);
      at(MINUTE);
      const results = await outcomes([refresh(tokens), refresh(tokens), refresh(tokens)]);
      expect(results).toContain(reused.code);
      expect(results).not.toContain('ok');

      const seen = { sessionId: tokens.id, fingerprint: hashToken(tokens.refreshToken) };
      expect(await events('refresh.reused')).toEqual([{ ...seen, ended: 'session' }]);
      expect(onReuse.mock.calls).toEqual([
        [{ ...seen, userId: user.id, rotatedAt: START, address: client.address }],
      ]);
    });

    it.each([
      ['throws', () => JSON.parse('')],
      ['never ends', () => new Promise(() => {})],
    ])('ends the session when the hook %s', async (_how, onReuse) => {
      const { app, at, refresh, works } = await world({ tokens: { onReuse } });
      const tokens = await app();
      await refresh(tokens);
      at(MINUTE);
      await expect(refresh(tokens)).rejects.toMatchObject(reused);
      expect(await works(tokens)).toEqual([false]);
    });
  });

  const revocations = {
    'its session': ({ credentials }, session) => credentials.revokeSession(session, CAUSE),
    all: ({ credentials }, { userId }) => credentials.revokeAll(userId, CAUSE),
  };

  describe.each(Object.keys(revocations))('when %s is revoked during a refresh', (what) => {
    it.each(['touch', 'extend', 'consume'])(
      'leaves nothing alive, just before %s',
      async (step) => {
        const here = await world();
        const { app, refresh, works, store } = here;
        const [tokens, { find }] = [await app(), store];
        vi.spyOn(store, 'find').mockImplementationOnce(async (...given) => {
          const found = await find(...given);
          const late = (...values) =>
            revocations[what](here, tokens).then(() => found[step](...values));
          return { ...found, [step]: late };
        });

        const left = await refresh(tokens).catch((error) => {
          expect(error).toMatchObject(invalid);
          return tokens;
        });
        expect(await works(tokens, left)).toEqual([false, false]);
        await expect(refresh(left)).rejects.toMatchObject(invalid);
      },
    );
  });
});
