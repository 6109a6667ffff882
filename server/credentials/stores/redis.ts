import type { Redis } from 'ioredis';
import { TIMEOUT_MS } from '../../database/redis';
import { logError } from '../../log';
import { unavailable } from '../../problem';
import type {
  CredentialStore,
  ListedSession,
  Minted,
  SessionRef,
  StoredToken,
  TokenKind,
  Wanted,
} from '../store';
import { hashOf, mintOpaque } from './opaque';
import { CONSUME, END_OTHERS, IN_TIME, MINT, SWEEP, TOUCH } from './redis-scripts';

type KeptToken = { kind: TokenKind; expiresAt: number; userId: string; sessionId: string };

type KeptSession = Omit<ListedSession, 'lastSeenAt' | 'usableUntil'>;

// A session lives in its user's hash, not beside an index of them. So if Redis evicts a key, people
// are signed out, and no session is left that "revoke all" cannot find.
const sessionsKey = (userId: string): string => `gatehouse:sessions:${userId}`;
const tokenKey = (hash: string): string => `gatehouse:token:${hash}`;

/** Random tokens, kept as hashes in Redis, which expires them. */
export function redisStore(redis: Redis): CredentialStore {
  return {
    name: 'redis',

    async start(_tx, { lastSeenAt, ...session }, wanted) {
      const minted = await mint(redis, session, wanted, lastSeenAt, JSON.stringify(session));
      if (!minted) throw new Error('Redis did not keep a new session.');
      return minted;
    },

    async find(token) {
      const hash = hashOf(token);
      return hash ? find(redis, tokenKey(hash)) : null;
    },

    async end(_tx, { id, userId }) {
      if (!isSessionId(id)) return false;
      return (await answer(redis.hdel(sessionsKey(userId), id, `${id}:seen`, `${id}:until`))) > 0;
    },

    endAll: (_tx, userId, except = '') =>
      run<number>(redis, END_OTHERS, [sessionsKey(userId)], [except]),

    async list(_tx, userId) {
      const fields = await answer(redis.hgetall(sessionsKey(userId)));
      return Object.entries(fields)
        .filter(([id]) => isSessionId(id))
        .map(([id, json]) => ({
          ...(JSON.parse(json) as KeptSession),
          lastSeenAt: Number(fields[`${id}:seen`]),
          usableUntil: Number(fields[`${id}:until`]),
        }));
    },

    // Keys expire by themselves, but a user's lives on with their newest session.
    async sweep({ expiredBy, idleSince }) {
      const batches: AsyncIterable<string[]> = redis.scanStream({
        match: sessionsKey('*'),
        count: 500,
      });
      for await (const keys of batches) {
        await Promise.all(keys.map((key) => run(redis, SWEEP, [key], [expiredBy, idleSince])));
      }
    },
  };
}

async function find(redis: Redis, key: string): Promise<StoredToken | null> {
  const [token, rotatedAt] = await answer(redis.hmget(key, 'token', 'rotatedAt'));
  if (!token) return null;
  const { kind, expiresAt, userId, sessionId }: KeptToken = JSON.parse(token);
  const sessions = sessionsKey(userId);
  const [json, seen] = await answer(redis.hmget(sessions, sessionId, `${sessionId}:seen`));
  if (!json) return null;

  const { metadata: _metadata, ...session }: KeptSession = JSON.parse(json);
  return {
    kind,
    expiresAt,
    rotatedAt: rotatedAt ? Number(rotatedAt) : null,
    session: { ...session, lastSeenAt: Number(seen) },
    extend: (wanted, now) => mint(redis, session, wanted, now),
    async consume(now) {
      const used = await runInTime<[number, string] | null>(
        redis,
        CONSUME,
        [sessions, key],
        [sessionId, now],
      );
      return used && { isFirst: used[0] === 1, rotatedAt: Number(used[1]) };
    },
    touch: (now) => run(redis, TOUCH, [sessions], [sessionId, now]),
    revoke: async () => void (await answer(redis.del(key))),
  };
}

async function mint<Kind extends TokenKind>(
  redis: Redis,
  { id: sessionId, userId }: SessionRef,
  wanted: Wanted<Kind>,
  now: number,
  newSession = '',
): Promise<Minted<Kind> | null> {
  const { minted, records } = mintOpaque(wanted);
  const keys = [sessionsKey(userId), ...records.map(({ hash }) => tokenKey(hash))];
  const tokens = records.flatMap(({ kind, expiresAt }) => [
    JSON.stringify({ kind, expiresAt, userId, sessionId } satisfies KeptToken),
    expiresAt,
  ]);
  const values = [sessionId, now, newSession, ...tokens];
  return (await runInTime(redis, MINT, keys, values)) ? minted : null;
}

function isSessionId(field: string): boolean {
  return !field.includes(':');
}

function run<Reply>(
  redis: Redis,
  script: string,
  keys: string[],
  values: (string | number)[],
): Promise<Reply> {
  return answer(redis.eval(script, keys.length, ...keys, ...values)) as Promise<Reply>;
}

/** For what must not happen after its caller has given up. */
async function runInTime<Reply>(
  redis: Redis,
  script: string,
  keys: string[],
  values: (string | number)[],
): Promise<Reply> {
  const [seconds, micros] = await answer(redis.time());
  const deadline = Number(seconds) * 1000 + Number(micros) / 1000 + TIMEOUT_MS * 0.75;
  return run(redis, IN_TIME + script, keys, [...values, deadline]);
}

/** Redis may be full, read-only or loading and still answer a probe, so any failure is an outage. */
function answer<Reply>(command: Promise<Reply>): Promise<Reply> {
  return command.catch((error: unknown) => {
    logError('A Redis command failed', error);
    throw unavailable();
  });
}
