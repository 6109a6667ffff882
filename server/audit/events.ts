import type { Channel, FactorKind } from '@/lib/auth/factors';
import type { Client } from '../client';
import type { Transaction } from '../database/client';

export type SessionEnd =
  | 'sign-out'
  | 'replaced'
  | 'revoked'
  | 'evicted'
  | 'refresh-reuse'
  | 'password-changed'
  | 'account-deleted';

type Details = {
  'session.started': { sessionId: string; flow: string };
  'session.ended': { userId: string; sessionId: string; reason: SessionEnd };
  'sessions.ended': { userId: string; reason: SessionEnd; count: number | null; except?: string };
  'refresh.reused': { sessionId: string; fingerprint: string; ended: 'session' | 'user' };
  'api-key.created': { keyId: string; name: string; prefix: string; permissions: string[] };
  'api-key.revoked': { keyId: string; name: string; prefix: string };
  'sign-in.failed': { userId: string | null };
  'sign-in.risky': { reason: string };
  'account.created': { flow?: string };
  'account.changed': { fields: string[] };
  'account.locked': { userId: string };
  'account.unlocked': { userId: string };
  'account.exported': object;
  'account.deleted': { tenantIds: string[] };
  'password.changed': { flow?: string };
  'address.changed': { channel: Channel };
  'factor.added': { factorId: string; kind: FactorKind };
  'factor.removed': { factorId: string; kind: FactorKind };
  'backup-codes.replaced': object;
  'backup-code.used': { left: number };
  'device.trusted': object;
  'device.forgotten': { deviceId: string };
  'tenant.created': { slug: string };
  'invitation.created': { invitationId: string; email: string; roles: string[]; isMailed: boolean };
  'invitation.cancelled': { invitationId: string };
  'invitation.accepted': { invitationId: string; roles: string[] };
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
  await tx.auditEvent.createMany({
    data: {
      type,
      details: { ...details, byKeyId: key?.id },
      actorId: user?.id,
      tenantId: tenant?.id,
      address: client.address,
    },
  });
}
