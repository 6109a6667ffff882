import { v7 as newId } from 'uuid';
import type { Details, EventType } from '@/lib/console/events';
import type { Client } from '../client';
import type { Transaction } from '../database/client';
import type { Prisma } from '../database/generated/client';
import { metrics } from '../metrics/registry';

export type Source = {
  user?: { id: string };
  tenant?: { id: string };
  key?: { id: string };
  impersonator?: { id: string };
  client: Client;
};

/** What happens to an account and also goes into the log of each of its tenants, under this type. */
const TOLD_TO_TENANTS: Partial<Record<EventType, EventType>> = {
  'session.started': 'member.signed-in',
  'sign-in.failed': 'member.sign-in-failed',
  'account.deleted': 'member.account-deleted',
  'impersonation.started': 'member.impersonated',
};

/** Takes the transaction of the change, so that neither is stored without the other. */
export async function recordEvent<Type extends EventType>(
  tx: Transaction,
  source: Source,
  type: Type,
  details: Details[Type],
): Promise<void> {
  const told = TOLD_TO_TENANTS[type];
  if (!told) return recordEvents(tx, source, type, [details]);

  metrics().events.inc({ type });
  const { user, client } = source;
  const [id, userId] = [newId(), ('userId' in details ? details.userId : user?.id) ?? ''];
  const only = ('tenantId' in details && details.tenantId) || null;
  // One statement, as every sign-in waits for it. A copy's id keeps the time and counter that it sorts by.
  await tx.$executeRaw`
    INSERT INTO "AuditEvent" (id, type, "tenantId", details, "actorId", address, "createdAt")
    SELECT *, ${user?.id ?? null}::text, ${client.address}::text, ${new Date()}::timestamptz FROM (
      SELECT ${id}::text, ${type}::text, NULL::text, ${JSON.stringify(details)}::jsonb
      UNION ALL
      SELECT left(${id}, 26) || left(md5(${id} || "tenantId"), 10), ${told}, "tenantId",
        jsonb_build_object('userId', "userId")
      FROM "Membership" WHERE "userId" = ${userId} AND status = 'active'
        AND "tenantId" = coalesce(${only}::text, "tenantId")
    ) events`;
}

/** Many of one type, in one statement. */
export function recordEvents<Type extends EventType>(
  tx: Transaction,
  source: Source,
  type: Type,
  each: readonly Details[Type][],
): Promise<void> {
  return insertEvents(tx, source, type, each);
}

/** Under any type, also a product's. Its callers see to the shape of the details. */
export async function insertEvents(
  tx: Transaction,
  { user, tenant, key, impersonator, client }: Source,
  type: string,
  each: readonly object[],
): Promise<void> {
  if (each.length === 0) return;
  metrics().events.inc({ type }, each.length);
  await tx.auditEvent.createMany({
    data: each.map((details) => ({
      id: newId(),
      type,
      details: { ...details, byKeyId: key?.id } as Prisma.InputJsonObject,
      actorId: user?.id,
      impersonatorId: impersonator?.id,
      tenantId: tenant?.id,
      address: client.address,
    })),
  });
}
