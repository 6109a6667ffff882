import { isStorable } from '@/lib/text';
import { requireAnotherOperator } from '../access/last-operator';
import { type Account, loadAccount, provenInbox, restamp } from '../accounts/account';
import { forgetDevices } from '../accounts/devices';
import { disown } from '../accounts/disown';
import { notify } from '../accounts/notify';
import { recordEvent } from '../audit/events';
import type { Visitor } from '../caller';
import { credentials } from '../credentials';
import { db, type Transaction } from '../database/client';
import { factorsReset, passwordResetForced } from '../delivery/letters';
import { keepingTheirTenants } from '../tenants/last-admin';
import { operatingOn, requireOperator } from './operating';

/** A disabled account cannot sign in, and its sessions and API keys open nothing. */
export function setUserStatus(
  operator: Visitor,
  userId: string,
  status: Account['status'],
): Promise<void> {
  return operatingOn(operator, userId, async (tx, account) => {
    if (account.status === status) return;
    await keepingTheirTenants(tx, userId, async () => {
      if (status === 'disabled') await requireAnotherOperator(tx, userId, operator.client);
      await restamp(tx, userId, { status });
    });
    if (status === 'disabled') await signOutEverywhere(tx, operator, userId);
    await recordEvent(tx, operator, status === 'active' ? 'account.enabled' : 'account.disabled', {
      userId,
      before: { status: account.status },
      after: { status },
    });
  });
}

/**
 * The next sign-in asks for a new password. With `revoke`, for a password that someone else may
 * know, the old one stops working, and the user gets back in by a recovery.
 */
export function forcePasswordReset(
  operator: Visitor,
  userId: string,
  { revoke = false } = {},
): Promise<void> {
  return operatingOn(operator, userId, async (tx, account) => {
    const hasPassword = account.passwordHash !== null;
    await forgetDevices(tx, userId);
    await signOutEverywhere(tx, operator, userId);
    await (revoke
      ? disown(tx, userId, operator)
      : restamp(tx, userId, { mustChangePassword: true }));
    await notify(tx, account, passwordResetForced(revoke || !hasPassword, revoke));
    await recordEvent(tx, operator, 'password.reset-forced', {
      userId,
      before: { hasPassword, mustChange: account.mustChangePassword },
      after: { hasPassword: hasPassword && !revoke, mustChange: true },
    });
  });
}

/** Where notices to the user go. An account with no confirmed address gets none. */
export async function inboxOf(operator: Visitor, userId: string): Promise<string | undefined> {
  await requireOperator(operator);
  const account = isStorable(userId) && (await loadAccount(db(), userId));
  return account ? provenInbox(account) : undefined;
}

/** For someone who has lost their second factors. Whoever found them is signed out. */
export function resetFactors(operator: Visitor, userId: string): Promise<void> {
  return operatingOn(operator, userId, async (tx, account) => {
    await tx.factor.deleteMany({ where: { userId } });
    await tx.backupCode.deleteMany({ where: { userId } });
    await restamp(tx, userId);
    await forgetDevices(tx, userId);
    await signOutEverywhere(tx, operator, userId);
    await notify(tx, account, factorsReset());
    const before = { factors: account.factors.map(({ kind }) => kind) };
    await recordEvent(tx, operator, 'factors.reset', { userId, before, after: { factors: [] } });
  });
}

export function endUserSessions(operator: Visitor, userId: string): Promise<void> {
  return operatingOn(operator, userId, async (tx) => {
    // A sign-in that waits at its last form would start another.
    await restamp(tx, userId);
    await signOutEverywhere(tx, operator, userId);
  });
}

async function signOutEverywhere(tx: Transaction, by: Visitor, userId: string): Promise<void> {
  await credentials().revokeAll(userId, { reason: 'by-operator', by }, tx);
}
