/** @module-tag slow */

import { expect, it, onTestFinished, vi } from 'vitest';
import { DAY } from '@/test/credentials/stores';
import { CAUSE, onStores } from '@/test/credentials/suite';
import { connectRedis } from '../../database/redis';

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

    it('does not send a command that timed out while it waited for a connection', async () => {
      place.server.hang();
      const client = connectRedis(place.server.url).on('error', () => {});
      onTestFinished(() => client.disconnect());
      // Its connection outlasts it, as a reconnection does that begins after the command.
      client.options.commandTimeout = 50;
      const late = client.set('late', '1', 'EX', 60);
      client.options.commandTimeout = 2000;
      await expect(late).rejects.toThrow('timed out');

      place.server.wake();
      expect(await client.get('late')).toBeNull();
    });

    it('starts no session, and spends no refresh token, once it wakes from a hang', async () => {
      const { app, browser, refresh, credentials, user, at, works } = await world();
      const tokens = await app();
      const { eval: send } = place.client;
      const hangingAt = async (word, attempt) => {
        const spy = vi.spyOn(place.client, 'eval').mockImplementation((script, ...rest) => {
          if (script.includes(word)) place.server.hang();
          return send.call(place.client, script, ...rest);
        });
        await expect(attempt()).rejects.toMatchObject(unavailable);
        spy.mockRestore();
        place.server.wake();
        await vi.waitFor(() => place.client.ping(), { timeout: 10_000 });
      };

      await hangingAt('PEXPIRE', browser);
      expect(await credentials.list(user.id)).toHaveLength(1);
      await hangingAt('rotatedAt', () => refresh(tokens));
      at(DAY);
      expect(await works(await refresh(tokens))).toEqual([true]);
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
