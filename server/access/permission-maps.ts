import type { PermissionMap } from '@/lib/authz';
import type { ResourceType } from '@/lib/permissions';
import type { Actor, Row } from './actor';
import { abilities, catalog } from './catalog';

/** One key for each action on each type, such as `acme:create:document`. */
export function tenantPermissions({ access, tenant }: Actor): PermissionMap {
  return access.permissions(abilities.map((ability) => ({ ...ability, scope: tenant.slug })));
}

/** One key for each action on each of the rows that a page shows. */
export function recordPermissions(
  { access, tenant }: Actor,
  resource: ResourceType,
  rows: readonly Row[],
): PermissionMap {
  const checks = rows.flatMap((row) =>
    catalog[resource].actions.map((action) => ({
      action,
      resource,
      resourceId: row.id,
      attributes: row,
      scope: tenant.slug,
    })),
  );
  return access.permissions(checks);
}
