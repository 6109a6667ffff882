import type { Client } from '../client';
import type { Transaction } from '../database/client';

export type SessionEnd = 'sign-out' | 'replaced' | 'refresh-reuse';

type Details = {
  'session.started': { sessionId: string; flow: string };
  'session.ended': { sessionId: string; reason: SessionEnd };
  'sign-in.failed': { userId: string | null };
  'role.assigned': { userId: string; roleId: string };
  'role.revoked': { userId: string; roleId: string };
};

type Source = { user?: { id: string }; tenant?: { id: string }; client: Client };

/** Takes the transaction of the change, so that neither is stored without the other. */
export async function recordEvent<Type extends keyof Details>(
  tx: Transaction,
  { user, tenant, client }: Source,
  type: Type,
  details: Details[Type],
): Promise<void> {
  await tx.auditEvent.create({
    data: { type, details, actorId: user?.id, tenantId: tenant?.id, address: client.address },
  });
}
