import type { CredentialPolicy } from '@/lib/auth/config';
import type { Transaction } from '../database/client';
import { isLive, type Setup } from './policy';
import type { ListedSession } from './store';

export async function list(
  { store, policy, clock }: Setup,
  tx: Transaction,
  userId: string,
): Promise<ListedSession[] | null> {
  const stored = await store.list?.(tx, userId);
  return stored ? activeAmong(policy, stored, clock()) : null;
}

/** Those that a token can still use, newest first. */
export function activeAmong(
  policy: CredentialPolicy,
  sessions: readonly ListedSession[],
  now: number,
): ListedSession[] {
  return sessions
    .filter((session) => now < session.usableUntil && isLive(policy, session, now))
    .sort((one, other) => other.createdAt - one.createdAt);
}
