import type { Role } from '@/lib/authz';
import { withInherited } from '@/lib/authz/roles';
import type { Tenant } from '../access/actor';
import { ADMIN } from '../access/roles';
import type { Transaction } from '../database/client';
import { giveWay } from '../give-way';

const TENANTS_AT_ONCE = 500;

/**
 * Of these tenants, those that could lose their last admin by a change to a role that all share.
 * `shared` holds the role as it would then be.
 */
export async function* tenantsAtRisk(
  tx: Transaction,
  roleId: string,
  shared: readonly Role[],
  tenantIds?: readonly string[],
): AsyncGenerator<Tenant> {
  const byId = new Map(shared.map((role) => [role.id, role]));
  const reachedFrom = (id: string): string[] => [...withInherited(byId, [id], undefined).keys()];
  const denies = (id: string): boolean =>
    byId.get(id)?.permissions.some(({ effect }) => effect === 'deny') ?? false;
  if (!reachedFrom(roleId).some(denies)) return;

  const heirs = [...byId.keys()].filter((id) => reachedFrom(id).includes(roleId));
  const ids = tenantIds ?? (await tx.tenant.findMany({ select: { id: true } })).map(({ id }) => id);
  for (let from = 0; from < ids.length; from += TENANTS_AT_ONCE) {
    await giveWay();
    // Any role of the tenant's own that inherits may lead to it.
    yield* await tx.$queryRaw<Tenant[]>`
      SELECT id, slug, name FROM "Tenant" t
      WHERE id = ANY(${ids.slice(from, from + TENANTS_AT_ONCE)}::text[]) AND EXISTS (
        SELECT FROM "RoleAssignment" admin, LATERAL (
          SELECT "roleId" FROM "RoleAssignment" WHERE "tenantId" = t.id AND "userId" = admin."userId"
          UNION ALL SELECT "roleId" FROM "PlatformRole" WHERE "userId" = admin."userId"
        ) held
        WHERE admin."tenantId" = t.id AND admin."roleId" = ${ADMIN} AND (
          held."roleId" = ANY(${heirs}::text[]) OR EXISTS (
            SELECT FROM "PolicyDefinition"
            WHERE owner = t.id AND kind = 'roles' AND id = held."roleId" AND body LIKE '%"inherits"%')))`;
  }
}
