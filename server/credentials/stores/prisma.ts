import type { PublicUser } from '@/lib/auth/user';
import type { Client } from '../../client';
import type { Transaction } from '../../database/client';
import type { CredentialKind } from '../../database/generated/enums';

export type { CredentialKind };

export type NewCredential = { hash: string; kind: CredentialKind; expiresAt: Date };

export type StoredCredential = {
  kind: CredentialKind;
  expiresAt: Date;
  rotatedAt: Date | null;
  session: {
    id: string;
    lastSeenAt: Date;
    expiresAt: Date;
    user: PublicUser & { status: 'active' | 'disabled' };
  };
};

export async function insertSession(
  tx: Transaction,
  session: Client & { userId: string; createdAt: Date; expiresAt: Date },
): Promise<string> {
  const data = { ...session, lastSeenAt: session.createdAt };
  return (await tx.session.create({ data, select: { id: true } })).id;
}

export async function insertCredential(
  tx: Transaction,
  sessionId: string,
  credential: NewCredential,
): Promise<void> {
  await tx.credential.create({ data: { ...credential, sessionId } });
}

export function findCredential(tx: Transaction, hash: string): Promise<StoredCredential | null> {
  const user = { select: { id: true, email: true, name: true, status: true } } as const;
  return tx.credential.findUnique({
    where: { hash },
    select: {
      kind: true,
      expiresAt: true,
      rotatedAt: true,
      session: { select: { id: true, lastSeenAt: true, expiresAt: true, user } },
    },
  });
}

/** False when the session is gone. Inside a transaction, it also locks the session's row. */
export async function touchSession(tx: Transaction, id: string, now: Date): Promise<boolean> {
  const { count } = await tx.session.updateMany({ where: { id }, data: { lastSeenAt: now } });
  return count > 0;
}

export async function markRotated(tx: Transaction, hash: string, now: Date): Promise<void> {
  await tx.credential.updateMany({ where: { hash, rotatedAt: null }, data: { rotatedAt: now } });
}

/** Takes its credentials with it. False when it was already gone. */
export async function deleteSession(tx: Transaction, id: string): Promise<boolean> {
  return (await tx.session.deleteMany({ where: { id } })).count > 0;
}
