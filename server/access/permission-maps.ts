import type { PermissionMap } from '@/lib/authz';
import type { Actor, Row } from './actor';
import { abilities, definitionOf } from './catalog';

/** One key for each action on each type, such as `acme:create:document`. */
export function tenantPermissions({ access, tenant }: Actor): PermissionMap {
  return access.permissions(abilities.map((ability) => ({ ...ability, scope: tenant.slug })));
}

/** One key for each action on each row. The rows must hold what `access.needs` asks for. */
export function recordPermissions(
  { access, tenant }: Actor,
  resource: string,
  rows: readonly Row[],
): PermissionMap {
  const checks = rows.flatMap((row) =>
    (definitionOf(resource).actions ?? []).map((action) => ({
      action,
      resource,
      resourceId: row.id,
      attributes: row,
      scope: tenant.slug,
    })),
  );
  return access.permissions(checks);
}
