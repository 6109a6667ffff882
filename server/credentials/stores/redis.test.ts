import { expect, it, vi } from 'vitest';
import { DAY } from '@/test/credentials/stores';
import { CAUSE, onStores } from '@/test/credentials/suite';

const unavailable = { code: 'unavailable', status: 503 };

onStores(
  (world, place) => {
    it('keeps no token, and no key without an expiry', async () => {
      const { app, browser, refresh, at, works } = await world();
      const [session, first] = [await browser(), await app()];
      at(DAY);
      const second = await refresh(first);
      await works(session);

      const keys = await place.client.keys('*');
      const stored = JSON.stringify([
        keys,
        await Promise.all(keys.map((key) => place.client.hgetall(key))),
      ]);
      expect(stored).toContain(session.id);
      for (const token of [session.cookie, first.refreshToken, second.accessToken]) {
        expect(stored).not.toContain(token);
      }
      for (const key of keys) expect(await place.client.ttl(key)).toBeGreaterThan(0);
    });

    it('fails while Redis is down, takes that for no answer, and recovers', async () => {
      const { app, browser, refresh, works, credentials } = await world();
      const [session, tokens] = [await browser(), await app()];

      await place.server.stop();
      for (const attempt of [
        () => works(session),
        () => refresh(tokens),
        () => browser(),
        () => credentials.revokeSession(session, CAUSE),
      ]) {
        await expect(attempt()).rejects.toMatchObject(unavailable);
      }

      await place.server.start();
      await vi.waitFor(() => place.client.ping(), { timeout: 10_000 });
      expect(await works(session, await refresh(tokens))).toEqual([true, true]);
    });

    it('can still revoke when Redis is full', async () => {
      const { browser, at, works, credentials, user } = await world();
      const [one, other] = [await browser(), await browser()];
      await place.client.config('SET', 'maxmemory', 1);
      at(DAY);

      await expect(browser()).rejects.toMatchObject(unavailable);
      await credentials.revokeSession(one, CAUSE);
      expect(await works(one, other)).toEqual([false, true]);
      await credentials.revokeAll(user.id, CAUSE);
      expect(await works(other)).toEqual([false]);
      await place.client.config('SET', 'maxmemory', 0);
    });
  },
  ['redis'],
);
