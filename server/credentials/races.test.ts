/** @module-tag slow */

import { fork } from 'node:child_process';
import { randomUUID } from 'node:crypto';
import { EventEmitter, once } from 'node:events';
import { afterAll, beforeAll, expect, it } from 'vitest';
import { START } from '@/test/credentials/stores';
import { CAUSE, LISTING, onStores } from '@/test/credentials/suite';
import { outcomes } from '@/test/helpers';

const ROUNDS = 15;

async function startInstance() {
  const child = fork('test/credentials/instance.ts', { execArgv: ['--import=tsx'] });
  const replies = new EventEmitter();
  child.on('message', (reply) => replies.emit(reply.id, reply));
  await once(replies, 'ready');

  const call = async (message) => {
    const id = randomUUID();
    child.send({ id, ...message });
    const [{ value, error }] = await once(replies, id);
    return error ? Promise.reject(error) : value;
  };
  return {
    use: ({ name, server }) => call({ store: name, redisUrl: server?.url }),
    /** Its orchestrator, under `policy`, that many seconds after the start. */
    at: (seconds, policy) =>
      new Proxy(
        {},
        {
          get:
            (_, method) =>
            (...args) =>
              call({ policy, now: START + seconds * 1000, method, args }),
        },
      ),
    stop: () => child.kill() && once(child, 'exit'),
  };
}

const [one, other] = await Promise.all([startInstance(), startInstance()]);
afterAll(() => Promise.all([one.stop(), other.stop()]));

onStores(
  (world, place) => {
    beforeAll(() => Promise.all([one.use(place), other.use(place)]));

    const onBoth = (times, work) =>
      Array.from({ length: times }, (_, index) => work(index % 2 ? one : other));

    it('holds the grace across two processes, and ends it for both', async () => {
      const { app, client, events } = await world();
      const { refreshToken } = await app();
      const pairs = await Promise.all(
        onBoth(6, (instance) => instance.at(0).refresh(refreshToken, client)),
      );
      pairs.push(await other.at(29).refresh(refreshToken, client));
      const alive = async () =>
        (
          await Promise.all(pairs.map((pair) => other.at(30).validate('access', pair.accessToken)))
        ).filter(Boolean).length;
      expect(await alive()).toBe(7);

      const late = await outcomes(
        onBoth(6, (instance) => instance.at(30).refresh(refreshToken, client)),
      );
      expect(late).not.toContain('ok');
      expect(await alive()).toBe(0);
      expect(await events('refresh.reused')).toHaveLength(1);
    });

    it('lets one of them consume a token that has no grace', async () => {
      const { app, client, works } = await world();
      const policy = { tokens: { refreshGrace: 0 } };
      for (let round = 0; round < ROUNDS; round++) {
        const tokens = await app();
        const results = await outcomes(
          onBoth(2, (instance) => instance.at(0, policy).refresh(tokens.refreshToken, client)),
        );
        expect(results).toEqual(['ok', 'refresh_reuse_detected']);
        expect(await works(tokens)).toEqual([false]);
      }
    });

    it('leaves nothing alive when one refreshes while the other revokes', async () => {
      const { app, client, refresh, works } = await world();
      for (let round = 0; round < ROUNDS; round++) {
        const tokens = await app();
        const pairs = [tokens];
        const revoker = other.at(0);
        let isRevoked = false;
        const revoking = (
          round % 2 ? revoker.revokeSession(tokens, CAUSE) : revoker.revokeAll(tokens.userId, CAUSE)
        ).finally(() => {
          isRevoked = true;
        });
        const refreshing = (async () => {
          for (let isLast = false; !isLast; ) {
            isLast = isRevoked;
            pairs.push(await one.at(0).refresh(pairs.at(-1).refreshToken, client));
          }
        })();

        expect(await outcomes([refreshing, revoking])).toEqual(['invalid_token', 'ok']);
        expect(await works(...pairs)).not.toContain(true);
        await expect(refresh(pairs.at(-1))).rejects.toMatchObject({ code: 'invalid_token' });
      }
    });

    if (!LISTING.includes(place.name)) return;

    it.each([
      ['reject', 3],
      ['evict-oldest', 16],
    ])('keeps the limit exact with %s when both sign in at once', async (whenReached, admitted) => {
      const { user, client, listed } = await world();
      const policy = { session: { limit: { max: 3, whenReached } } };
      const signIn = { userId: user.id, transport: 'token', client, claims: { flow: 'login' } };
      const results = await outcomes(
        onBoth(16, (instance) => instance.at(0, policy).issue(signIn)),
      );
      expect(results.filter((result) => result !== 'session_limit_reached')).toEqual(
        Array(admitted).fill('ok'),
      );
      expect(await listed()).toHaveLength(3);
    });
  },
  ['prisma', 'redis', 'jwt', 'encrypted'],
);
