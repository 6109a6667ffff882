import { OPERATOR } from '../access/roles';
import { recordEvent } from '../audit/events';
import type { Situation } from '../config/situation';
import { sealFor } from '../crypto/seal';
import { db, lock, type Transaction } from '../database/client';
import { settings } from '../settings';
import { createAccount, type Profile } from './create';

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
  profile: Profile,
  situation: Situation,
): Promise<{ userId: string } | { refusal: 'already-set-up' | 'email-taken' }> {
  const { tx, client } = situation;
  await lock(tx, 'operators');
  if (!(await needsOperator(tx))) return { refusal: 'already-set-up' };
  // Whoever holds the link runs the service, so their word counts for the address. Mail may not work yet.
  const userId = await createAccount({ ...profile, emailProvenAt: new Date() }, situation);
  if (!userId) return { refusal: 'email-taken' };

  const role = { userId, roleId: OPERATOR };
  await tx.platformRole.create({ data: role });
  await recordEvent(tx, { user: { id: userId }, client }, 'role.assigned', role);
  return { userId };
}
