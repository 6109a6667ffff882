import { db } from '../database/client';
import { type AuditEvent, Prisma } from '../database/generated/client';

/** `tenantId` is null for the platform's log. The ids are from `fromId`, and before all of `beforeIds`. */
export type EventSearch = {
  tenantId: string | null;
  types?: readonly string[];
  user?: string;
  fromId?: string;
  beforeIds: readonly string[];
};

/** Each way in which an event can name a user. Each begins an index. */
const NAMINGS = ['"actorId"', '"impersonatorId"', `(details ->> 'userId')`].map(Prisma.raw);

const TENANT = Prisma.raw('"tenantId"');

/**
 * The newest that match. Each part orders by the whole of its index and tests its first column with
 * `IN`, which keeps PostgreSQL off the primary key: `inIndexOrder` says why.
 */
export function findEvents(
  { tenantId, types, user, fromId, beforeIds }: EventSearch,
  take: number,
): Promise<AuditEvent[]> {
  const rest = [
    ...(types ? [Prisma.sql`type IN (${Prisma.join(types)})`] : []),
    ...(fromId ? [Prisma.sql`id >= ${fromId}`] : []),
    ...beforeIds.map((id) => Prisma.sql`id < ${id}`),
  ];
  const newest = (tests: Prisma.Sql[], index: Prisma.Sql[]): Prisma.Sql => Prisma.sql`
    (SELECT * FROM "AuditEvent" WHERE ${Prisma.join([...tests, ...rest], ' AND ')}
      ORDER BY ${Prisma.join(index, ' DESC, ')} DESC, id DESC LIMIT ${take})`;

  if (!user) return db().$queryRaw(newest([leading(TENANT, tenantId)], [TENANT]));
  const inTenant = tenantId ? Prisma.sql`${TENANT} = ${tenantId}` : leading(TENANT, null);
  const parts = NAMINGS.map((who) => newest([leading(who, user), inTenant], [who, TENANT]));
  return db().$queryRaw`${Prisma.join(parts, ' UNION ')} ORDER BY id DESC LIMIT ${take}`;
}

function leading(column: Prisma.Sql, value: string | null): Prisma.Sql {
  return value === null
    ? Prisma.sql`${column} IS NULL`
    : Prisma.sql`${column} IN (${value}, ${value})`;
}
