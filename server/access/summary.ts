import type { Role } from '@/lib/authz';
import type { AccessSummary, RoleSummary } from '@/lib/tenants';
import type { Actor } from './actor';
import { catalog } from './catalog';
import { platformRoles, tenantRoles } from './roles';

const allRoles = [...tenantRoles, ...platformRoles];

/** The actor's own roles, and how far each action reaches for them. */
export function describeAccess({ access, standing }: Actor): AccessSummary {
  return {
    roles: allRoles.filter((role) => standing.roles.includes(role.id)).map(describeRole),
    resources: Object.entries(catalog).map(([type, { actions }]) => ({
      type,
      actions: actions.map((action) => ({ action, extent: access.plan(action, type).kind })),
    })),
  };
}

export function describeRole({ id, name = id, description = '', inherits }: Role): RoleSummary {
  const included = allRoles.filter((role) => inherits?.includes(role.id));
  return { id, name, description, includes: included.map((role) => role.name ?? role.id) };
}
