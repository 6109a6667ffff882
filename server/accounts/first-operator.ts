import { OPERATOR } from '../access/roles';
import { recordEvent } from '../audit/events';
import type { Client } from '../client';
import { sealFor } from '../crypto/seal';
import { db, lock, type Transaction } from '../database/client';
import { settings } from '../settings';

const LINK_LIFETIME_MS = 60 * 60 * 1000;

const keys = sealFor<string>('first-operator');

export async function needsOperator(tx: Transaction = db()): Promise<boolean> {
  return (await tx.platformRole.count({ where: { roleId: OPERATOR } })) === 0;
}

/** For the log. It works once, because it only works while there is no operator. */
export async function firstOperatorLink(): Promise<URL> {
  const { appUrl } = settings();
  const key = await keys.seal(appUrl.origin, new Date(Date.now() + LINK_LIFETIME_MS));
  return new URL(`/setup?key=${key}`, appUrl);
}

export async function isSetupKey(key: string): Promise<boolean> {
  return (await keys.open(key)) === settings().appUrl.origin && (await needsOperator());
}

export async function createFirstOperator(
  tx: Transaction,
  account: { email: string; name: string; passwordHash: string },
  client: Client,
): Promise<{ userId: string } | { refusal: 'already-set-up' | 'email-taken' }> {
  await lock(tx, 'first-operator');
  if (!(await needsOperator(tx))) return { refusal: 'already-set-up' };
  if (await tx.user.count({ where: { email: account.email } })) return { refusal: 'email-taken' };

  const user = await tx.user.create({
    data: { ...account, platformRoles: { create: { roleId: OPERATOR } } },
    select: { id: true },
  });
  await recordEvent(tx, { user, client }, 'role.assigned', { userId: user.id, roleId: OPERATOR });
  return { userId: user.id };
}
