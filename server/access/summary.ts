import type { Role } from '@/lib/authz';
import type { AccessSummary, RoleSummary } from '@/lib/tenants';
import type { Actor } from './actor';
import { catalog } from './catalog';
import { engine } from './engine';

/** The actor's own roles, and how far each action reaches for them. */
export async function describeAccess({ access, subject, tenant }: Actor): Promise<AccessSummary> {
  const { roles, scopedRoles = [], locatedRoles = [] } = subject;
  const assigned = [...roles, ...[...scopedRoles, ...locatedRoles].map(({ role }) => role)];
  const defined = await engine.admin.listRoles({ scope: tenant.slug });
  return {
    roles: describeRoles(defined).filter(({ id }) => assigned.includes(id)),
    resources: Object.entries(catalog).map(([type, { actions }]) => ({
      type,
      actions: actions.map((action) => ({ action, extent: access.plan(action, type).kind })),
    })),
  };
}

export function describeRoles(roles: readonly Role[]): RoleSummary[] {
  const names = new Map(roles.map(({ id, name = id }) => [id, name]));
  return roles.map(({ id, name = id, description = '', inherits = [] }) => ({
    id,
    name,
    description,
    includes: inherits.map((parent) => names.get(parent) ?? parent),
  }));
}
