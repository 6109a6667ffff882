import { authConfig } from '@/auth.config';
import type { PublicUser } from '@/lib/auth/user';
import type { Client } from '../client';
import { hashToken, looksLikeToken } from '../crypto/tokens';
import { db } from '../database/client';
import {
  type CredentialKind,
  findCredential,
  type StoredCredential,
  touchSession,
} from './stores/prisma';

/** A signed-in user, on one request. */
export type Caller = {
  user: PublicUser;
  session: { id: string; expiresAt: Date };
  client: Client;
};

/** "Last seen" is written this many times in an idle period at most, not on every request. */
const TOUCHES_PER_IDLE_PERIOD = 1000;

/** Null for any token that does not sign someone in. Throws only when the store fails. */
export async function validateToken(
  kind: 'cookie' | 'access',
  token: string,
  client: Client,
): Promise<Caller | null> {
  const credential = await findLive(kind, token);
  if (!credential) return null;

  const { id, expiresAt, lastSeenAt, user } = credential.session;
  const touchEvery = (authConfig.session.idle * 1000) / TOUCHES_PER_IDLE_PERIOD;
  if (Date.now() - lastSeenAt.getTime() > touchEvery) await touchSession(db(), id, new Date());
  return {
    user: { id: user.id, email: user.email, name: user.name },
    session: { id, expiresAt },
    client,
  };
}

export async function findLive(
  kind: CredentialKind,
  token: string,
): Promise<StoredCredential | null> {
  const credential = looksLikeToken(token) ? await findCredential(db(), hashToken(token)) : null;
  if (credential?.kind !== kind) return null;

  const { session } = credential;
  const endsAt = Math.min(
    credential.expiresAt.getTime(),
    session.expiresAt.getTime(),
    session.lastSeenAt.getTime() + authConfig.session.idle * 1000,
  );
  return session.user.status === 'active' && Date.now() < endsAt ? credential : null;
}
