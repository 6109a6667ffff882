import ipaddr from 'ipaddr.js';
import { RateLimiterPostgres, RateLimiterRes } from 'rate-limiter-flexible';
import { authConfig } from '@/auth.config';
import type { Budget } from '@/lib/auth/config';
import type { Client } from '../client';
import { hashToken } from '../crypto/tokens';
import { pool, type Transaction } from '../database/client';
import { Prisma } from '../database/generated/client';
import { purge } from '../database/purge';
import { logError } from '../log';
import { oneAtATime } from '../one-at-a-time';
import { Problem } from '../problem';
import { singleton } from '../singleton';

/** Each has its own budget, so that a stranger's requests cannot use up a user's codes. */
export type Occasion = 'asked' | 'inbox' | 'confirming' | 'invited' | `factor-of-${string}`;

const lastInLine = singleton('guess-lines', () => new Map<string, Promise<unknown>>());

export async function countSubmission(client: Client): Promise<void> {
  await spend(limiter('address', authConfig.attempts.perAddress), networkOf(client));
}

/** Apart from the forms' budget, since any site can make a browser send these. */
export function hasRoomForAppRequest(client: Client): Promise<boolean> {
  return hasRoom(limiter('app-request', authConfig.attempts.perAddress), networkOf(client));
}

export async function countRefresh(sessionId: string): Promise<void> {
  await spend(limiter('refresh', authConfig.attempts.refreshes), sessionId);
}

export async function countMessage(
  tx: Transaction,
  client: Client,
  occasion: Occasion,
  to: string,
): Promise<void> {
  await spend(
    limiter('sender', authConfig.attempts.messagesPerAddress, tx),
    networkOf(client),
    'messages',
  );
  await spend(recipientLimiter(tx, occasion), hashToken(to), 'messages');
}

/** For where a refusal would tell that the recipient exists. */
export function hasRoomForMessage(
  tx: Transaction,
  occasion: Occasion,
  to: string,
): Promise<boolean> {
  return hasRoom(recipientLimiter(tx, occasion), hashToken(to));
}

/** Nothing leaves the audit log, so nobody may fill it at will. */
export function hasRoomForDenial(userId: string, tenantId = ''): Promise<boolean> {
  return hasRoom(limiter('denial', authConfig.attempts.loggedDenials), `${userId}:${tenantId}`);
}

/** A rollback gives them back. */
export async function countBulkInvitations(
  tx: Transaction,
  userId: string,
  count: number,
): Promise<void> {
  await spend(
    limiter('bulk', authConfig.attempts.bulkInvitations, tx),
    userId,
    'invitations',
    count,
  );
}

/**
 * Tries one guess at a secret. The attempt is paid for first and refunded if right, so that
 * parallel guesses cannot outrun the budget.
 */
export function guess(
  budget: string,
  isRight: () => Promise<boolean>,
): Promise<'right' | 'wrong' | 'last'> {
  // Hashed, because for an unknown account this is whatever was typed, perhaps a password.
  const [key, guesses] = [hashToken(budget), limiter('account', authConfig.attempts.perAccount)];
  return new Promise((resolve, reject) => {
    // Or many correct sign-ins at once would hold the whole budget before any refund.
    oneAtATime(lastInLine(), key, async () => {
      const { remainingPoints } = await spend(guesses, key);
      if (!(await isRight())) return resolve(remainingPoints > 0 ? 'wrong' : 'last');
      // Only the next guess in line has to wait for the refund.
      resolve('right');
      await guesses
        .reward(key)
        .catch((error: unknown) => logError('An attempt was not refunded', error));
    }).catch(reject);
  });
}

/** For a wrong guess that another budget has paid for. Gives whether this one is now spent. */
export async function countWrongGuess(budget: string): Promise<boolean> {
  const guesses = limiter('account', authConfig.attempts.perAccount);
  return (await guesses.penalty(hashToken(budget))).remainingPoints === 0;
}

/** When the last of those that are spent has room again. Null if all have room. */
export async function spentUntil(tx: Transaction, budgets: string[]): Promise<Date | null> {
  const { _max } = await tx.rateLimit.aggregate({
    where: {
      key: { in: budgets.map(rowOf) },
      points: { gte: authConfig.attempts.perAccount.limit },
      expire: { gt: Date.now() },
    },
    _max: { expire: true },
  });
  return _max.expire === null ? null : new Date(Number(_max.expire));
}

export async function refill(tx: Transaction, ...budgets: string[]): Promise<void> {
  await tx.rateLimit.deleteMany({ where: { key: { in: budgets.map(rowOf) } } });
}

export function sweepBudgets(expiredBy: Date): Promise<void> {
  return purge('RateLimit', Prisma.sql`expire <= ${expiredBy.getTime()}`);
}

function rowOf(budget: string): string {
  return `account:${hashToken(budget)}`;
}

function hasRoom(budget: RateLimiterPostgres, key: string): Promise<boolean> {
  return budget.consume(key).then(
    () => true,
    (refusal: unknown) => (refusal instanceof RateLimiterRes ? false : Promise.reject(refusal)),
  );
}

async function spend(
  budget: RateLimiterPostgres,
  key: string,
  what = 'attempts',
  points = 1,
): Promise<RateLimiterRes> {
  try {
    return await budget.consume(key, points);
  } catch (refusal) {
    if (!(refusal instanceof RateLimiterRes)) throw refusal;
    const retryAfter = Math.max(1, Math.ceil(refusal.msBeforeNext / 1000));
    const wait = retryAfter <= 60 ? 'a minute' : `${Math.ceil(retryAfter / 60)} minutes`;
    throw new Problem('too_many_attempts', `Too many ${what}. Try again in ${wait}.`, {
      retryAfter,
    });
  }
}

/** One IPv6 customer holds a whole /64, so it counts as one address. */
export function networkOf({ address }: Client): string {
  if (address === null || !ipaddr.IPv6.isValid(address)) return address ?? 'unknown';
  return ipaddr.IPv6.networkAddressFromCIDR(`${address}/64`).toString();
}

function recipientLimiter(tx: Transaction, occasion: Occasion): RateLimiterPostgres {
  return limiter(occasion, authConfig.attempts.messagesPerRecipient, tx);
}

function limiter(
  keyPrefix: string,
  { limit, window }: Budget,
  tx?: Transaction,
): RateLimiterPostgres {
  return new RateLimiterPostgres({
    storeClient: tx ? asDriver(tx) : pool(),
    storeType: tx ? 'client' : 'pool',
    tableName: 'RateLimit',
    tableCreated: true,
    clearExpiredByTimeout: false,
    keyPrefix,
    points: limit,
    duration: window,
  });
}

/** As much of a `pg` client as the limiter uses, so that it can count within a transaction. */
function asDriver(tx: Transaction): object {
  return {
    async query({ text, values }: { text: string; values: unknown[] }) {
      const rows = await tx.$queryRawUnsafe<{ points: number; expire: bigint }[]>(text, ...values);
      return { rows: rows.map(({ points, expire }) => ({ points, expire: Number(expire) })) };
    },
  };
}
