import type { DeviceTokens } from '@/lib/auth/flow';
import type { Policy } from '@/lib/auth/policy';
import type { SessionClaims } from '@/lib/auth/session';
import { isStorable } from '@/lib/text';
import { DAY_MS } from '@/lib/time';
import { requireOnAccount } from '../access/own-account';
import { recordEvent, type Source } from '../audit/events';
import type { Visitor } from '../caller';
import type { Client } from '../client';
import { policyFor } from '../config/policy';
import { hashToken } from '../crypto/tokens';
import { db, type Transaction, transaction } from '../database/client';
import { accountLocked } from '../delivery/letters';
import { transactionOnce } from '../idempotency/once';
import { notFound, Problem } from '../problem';
import { countWrongGuess, guess, refill, spentUntil } from '../rate-limits/attempts';
import { type Account, holdAccount } from './account';
import { findDevice } from './devices';
import { allBudgets, budgetOf, budgetsFor, type Secret } from './guess-budgets';
import { notify } from './notify';

/** Whose secret is guessed at. An identifier without an account is treated just like one with. */
export type Target = Account | { identifier: string };

export type Guesser = {
  client: Client;
  devices: DeviceTokens;
  state?: Pick<SessionClaims, 'confinedTo'> & { userId?: string; reachedAt?: string };
};

/** How long an identifier without an account seems to stay locked. */
const DECOY_LOCK_MS = 30 * DAY_MS;

/**
 * One guess at a password or a code, from budgets that all flows and factors share.
 *
 * @throws {Problem} `too_many_attempts`, or `account_locked` unless `evenIfLocked`.
 */
export async function attempt(
  target: Target,
  { client, devices, state }: Guesser,
  isRight: () => Promise<boolean>,
  { evenIfLocked = false, isPassword = false } = {},
): Promise<boolean> {
  const account = 'id' in target ? target : undefined;
  const mode = await policyFor('lockout', { client, user: account });
  const locked = await isLocked(target, mode);
  if (locked && !evenIfLocked) throw new Problem('account_locked', lockedAdvice(mode));

  const device = await findDevice(db(), account?.id ?? '', 'seen', devices.seen);
  const secret = isPassword ? 'password' : codeAskedIn(state);
  const [own, ...others] = budgetsFor(target, secret, device !== null);
  const result = await guess(own, isRight);
  if (result === 'right') return true;

  await recordEvent(db(), { client }, 'sign-in.failed', {
    userId: account?.id ?? null,
    tenantId: state?.confinedTo?.tenantId,
  });
  let isSpent = result === 'last';
  for (const other of others) isSpent = (await countWrongGuess(other)) || isSpent;
  if (isSpent) {
    await transaction(async (tx) => {
      await noteSpent(tx, account?.id ?? '');
      if (mode !== 'temporary') await lock(tx, target, mode, client);
    });
  }
  return false;
}

export async function unlock(tx: Transaction, userId: string, by: Source): Promise<void> {
  const where = { id: userId, lockedAt: { not: null } };
  if ((await tx.user.updateMany({ where, data: { lockedAt: null } })).count > 0)
    await startAfresh(tx, userId, by);
}

/** For an operator. It also ends a temporary lockout. */
export async function unlockAccount(operator: Visitor, userId: string): Promise<void> {
  await requireOnAccount(operator, 'unlock');
  await transactionOnce(operator, async (tx) => {
    const where = { id: isStorable(userId) ? userId : '' };
    if ((await tx.user.updateMany({ where, data: { lockedAt: null } })).count === 0)
      throw notFound('user');
    await startAfresh(tx, userId, operator);
  });
}

/** Wrong guesses at the old password say nothing of the new one. A recovery has passed every proof. */
export async function forgiveGuesses(
  tx: Transaction,
  id: string,
  which: 'passwords' | 'all',
): Promise<void> {
  await refill(tx, ...allBudgets({ id }, which === 'all' ? undefined : ['password']));
  await noteSpent(tx, id);
}

/** As an operator sees it: by a lock that stays, or until a spent budget has room again. */
export function showsAsLocked({
  lockedAt,
  lockedUntil,
}: Pick<Account, 'lockedAt' | 'lockedUntil'>): boolean {
  return lockedAt !== null || (lockedUntil !== null && lockedUntil > new Date());
}

function codeAskedIn({ userId, reachedAt }: Guesser['state'] = {}): Secret {
  if (userId === undefined) return 'first-code';
  return reachedAt === undefined ? 'later-code' : 'code-after-inbox';
}

/** The budgets are kept under hashes, so no query could find their accounts without this copy. */
async function noteSpent(tx: Transaction, id: string): Promise<void> {
  await holdAccount(tx, id);
  const lockedUntil = await spentUntil(tx, allBudgets({ id }));
  await tx.user.updateMany({ where: { id }, data: { lockedUntil } });
}

function lockedAdvice(mode: Policy['lockout']): string {
  const cure = mode === 'admin-only' ? 'Ask whoever runs this service' : 'Reset your password';
  return `This account is locked after too many wrong attempts. ${cure} to unlock it.`;
}

async function isLocked(target: Target, mode: Policy['lockout']): Promise<boolean> {
  const where = { key: decoyKey(target), expire: { gt: Date.now() } };
  // Asked for an account too, so that both take as long.
  const isDecoyLocked = mode !== 'temporary' && (await db().rateLimit.count({ where })) > 0;
  return 'id' in target ? target.lockedAt !== null : isDecoyLocked;
}

async function lock(
  tx: Transaction,
  target: Target,
  mode: Policy['lockout'],
  client: Client,
): Promise<void> {
  const { count } =
    'id' in target
      ? await tx.user.updateMany({
          where: { id: target.id, lockedAt: null },
          data: { lockedAt: new Date() },
        })
      : await tx.rateLimit.createMany({
          data: { key: decoyKey(target), expire: Date.now() + DECOY_LOCK_MS },
          skipDuplicates: true,
        });
  if (count === 0 || !('id' in target)) return;
  await recordEvent(tx, { client }, 'account.locked', { userId: target.id });
  await notify(tx, target, accountLocked(mode === 'self-service'));
}

async function startAfresh(tx: Transaction, id: string, by: Source): Promise<void> {
  await forgiveGuesses(tx, id, 'all');
  await recordEvent(tx, by, 'account.unlocked', { userId: id });
}

function decoyKey(target: Target): string {
  return `locked:${hashToken(budgetOf(target, 'password', false))}`;
}
