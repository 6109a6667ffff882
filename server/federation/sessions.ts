import type { Source } from '../audit/events';
import { credentials } from '../credentials';
import type { ListedSession, Session } from '../credentials/store';
import type { Transaction } from '../database/client';

// A session notes the identity that began it in its metadata, which costs its requests nothing.
// One from a tenant's issuer has it in its claims, and is checked against it at each request.

type Known = Pick<Session, 'id' | 'userId' | 'claims'>;

/** For the session that takes this one's place. */
export async function identityBehind(tx: Transaction, session: Known): Promise<string | undefined> {
  if (!beganAtProvider(session)) return undefined;
  const all = await credentials().list(session.userId, tx);
  return all?.find(({ id }) => id === session.id)?.metadata.identityId;
}

/** Where it cannot tell whether the identity began a session, it ends that too. */
export async function endSessionsOf(
  tx: Transaction,
  identity: { id: string; userId: string },
  { by, except }: { by: Source; except?: string },
): Promise<void> {
  const cause = { reason: 'revoked', by } as const;
  const all = await credentials().list(identity.userId, tx);
  if (!all) return void (await credentials().revokeAll(identity.userId, { ...cause, except }, tx));

  const mayBeIts = (session: ListedSession): boolean =>
    beganAtProvider(session) && (session.metadata.identityId ?? identity.id) === identity.id;
  for (const session of all.filter(mayBeIts))
    if (session.id !== except) await credentials().revokeSession(session, cause, tx);
}

function beganAtProvider({ claims: { proofs = [], confinedTo } }: Known): boolean {
  return proofs.includes('provider') && !confinedTo;
}
