import { isStorable } from '@/lib/text';
import { lockedWrite } from '../access/locked-write';
import { accountRights, requireOnAccount } from '../access/own-account';
import { holdAccess } from '../access/store/locks';
import { type Account, loadAccount } from '../accounts/account';
import type { Visitor } from '../caller';
import { lock, type Transaction } from '../database/client';
import { idempotent } from '../idempotency/once';
import { notFound, Problem } from '../problem';

/** For an operator's work that grows with the data. It may hold no lock that other tenants need. */
export const LONG_WORK = { timeout: 10 * 60 * 1000 };

export function requireOperator(caller: Visitor, tx?: Transaction): Promise<void> {
  return requireOnAccount(caller, 'operate', tx);
}

/** Checks their role, which then stays as it is until `tx` ends. */
export async function holdOperator(tx: Transaction, operator: Visitor): Promise<void> {
  await holdAccess(tx, undefined, operator.user.id);
  await requireOperator(operator, tx);
}

/**
 * An operator's change, which is safe to retry. Operators take turns, and tenants go on working
 * meanwhile. `first` runs before any lock is taken, and `change` gets its result. After a deadlock,
 * both run again.
 */
export async function operating<Result, First = void>(
  operator: Visitor,
  change: (tx: Transaction, first: First | undefined) => Promise<Result>,
  first?: (tx: Transaction) => Promise<First>,
): Promise<Result> {
  await requireOperator(operator);
  const hold = async (tx: Transaction): Promise<First | undefined> => {
    const held = await first?.(tx);
    await lock(tx, 'operating');
    await holdOperator(tx, operator);
    return held;
  };
  return lockedWrite({ hold, once: idempotent(operator) }, change);
}

/** It holds the account before it takes any other lock, as the flows do. */
export function operatingOn<Result>(
  operator: Visitor,
  userId: string,
  change: (tx: Transaction, account: Account) => Promise<Result>,
): Promise<Result> {
  return operating<Result, Account | null>(
    operator,
    (tx, account) => (account ? change(tx, account) : Promise.reject(notFound('user'))),
    async (tx) => (isStorable(userId) ? loadAccount(tx, userId, { hold: true }) : null),
  );
}

/** Whoever makes a change must be able to take it back. */
export async function requireStillOperator(tx: Transaction, operator: Visitor): Promise<void> {
  if ((await accountRights(operator, tx))('operate')) return;
  throw new Problem('last_admin', 'With this, you could no longer run the platform.');
}
