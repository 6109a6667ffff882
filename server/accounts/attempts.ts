import ipaddr from 'ipaddr.js';
import { RateLimiterPostgres, type RateLimiterRes } from 'rate-limiter-flexible';
import { authConfig } from '@/auth.config';
import type { Budget } from '@/lib/auth/config';
import type { Client } from '../client';
import { hashToken } from '../crypto/tokens';
import { pool } from '../database/client';
import { Problem } from '../problem';
import { singleton } from '../singleton';

const byAccount = limiter('account', authConfig.attempts.perAccount);
const byAddress = limiter('address', authConfig.attempts.perAddress);
const bySession = limiter('refresh', authConfig.attempts.refreshes);
const lastInLine = singleton('guess-lines', () => new Map<string, Promise<unknown>>());

export async function countSubmission({ address }: Client): Promise<void> {
  await spend(byAddress(), address === null ? 'unknown' : networkOf(address));
}

export function countRefresh(sessionId: string): Promise<void> {
  return spend(bySession(), sessionId);
}

/**
 * Tries one guess at an account's secret. The attempt is paid for first and refunded if right,
 * so that parallel guesses cannot outrun the budget.
 */
export function guess(account: string, isRight: () => Promise<boolean>): Promise<boolean> {
  // Hashed, because for an unknown account this is whatever was typed, perhaps a password.
  const key = hashToken(account);
  return oneAtATime(key, async () => {
    await spend(byAccount(), key);
    const right = await isRight();
    if (right) await byAccount().reward(key);
    return right;
  });
}

/** Without this, many correct sign-ins at once would hold the whole budget before any refund. */
async function oneAtATime<Result>(key: string, work: () => Promise<Result>): Promise<Result> {
  const lines = lastInLine();
  const turn = (lines.get(key) ?? Promise.resolve()).then(work, work);
  lines.set(key, turn);
  try {
    return await turn;
  } finally {
    if (lines.get(key) === turn) lines.delete(key);
  }
}

async function spend(budget: RateLimiterPostgres, key: string): Promise<void> {
  try {
    await budget.consume(key);
  } catch (refusal) {
    if (!isOverBudget(refusal)) throw refusal;
    const retryAfter = Math.max(1, Math.ceil(refusal.msBeforeNext / 1000));
    const wait = retryAfter <= 60 ? 'a minute' : `${Math.ceil(retryAfter / 60)} minutes`;
    throw new Problem('too_many_attempts', `Too many attempts. Try again in ${wait}.`, {
      retryAfter,
    });
  }
}

// Not `instanceof`: the limiter may come from another bundle's copy of the library.
function isOverBudget(refusal: unknown): refusal is RateLimiterRes {
  return typeof refusal === 'object' && refusal !== null && 'msBeforeNext' in refusal;
}

/** One IPv6 customer holds a whole /64, so it counts as one address. */
function networkOf(address: string): string {
  if (!ipaddr.IPv6.isValid(address)) return address;
  return ipaddr.IPv6.networkAddressFromCIDR(`${address}/64`).toString();
}

function limiter(keyPrefix: string, { limit, window }: Budget): () => RateLimiterPostgres {
  return singleton(
    `limiter.${keyPrefix}`,
    () =>
      new RateLimiterPostgres({
        storeClient: pool(),
        storeType: 'pool',
        tableName: 'RateLimit',
        tableCreated: true,
        keyPrefix,
        points: limit,
        duration: window,
      }),
  );
}
