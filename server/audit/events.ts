import type { Client } from '../client';
import type { Transaction } from '../database/client';

export type SessionEnd = 'sign-out' | 'replaced' | 'revoked' | 'evicted' | 'refresh-reuse';

type Details = {
  'session.started': { sessionId: string; flow: string };
  'session.ended': { userId: string; sessionId: string; reason: SessionEnd };
  'sessions.ended': { userId: string; reason: SessionEnd; count: number | null; except?: string };
  'refresh.reused': { sessionId: string; fingerprint: string; ended: 'session' | 'user' };
  'api-key.created': { keyId: string; name: string; prefix: string; permissions: string[] };
  'api-key.revoked': { keyId: string; name: string; prefix: string };
  'sign-in.failed': { userId: string | null };
  'role.assigned': { userId: string; roleId: string };
  'role.revoked': { userId: string; roleId: string };
};

export type Source = {
  user?: { id: string };
  tenant?: { id: string };
  key?: { id: string };
  client: Client;
};

/** Takes the transaction of the change, so that neither is stored without the other. */
export async function recordEvent<Type extends keyof Details>(
  tx: Transaction,
  { user, tenant, key, client }: Source,
  type: Type,
  details: Details[Type],
): Promise<void> {
  await tx.auditEvent.create({
    data: {
      type,
      details: { ...details, byKeyId: key?.id },
      actorId: user?.id,
      tenantId: tenant?.id,
      address: client.address,
    },
  });
}
