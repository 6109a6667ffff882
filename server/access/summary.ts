import type { Role } from '@/lib/authz';
import type { AccessSummary, RoleSummary } from '@/lib/tenants';
import { allOf, plural } from '@/lib/text';
import type { Actor } from './actor';
import { catalog, definitionOf } from './catalog';
import { engine } from './engine';

/** The actor's own roles, and how far each action reaches for them. */
export async function describeAccess({ access, subject, tenant }: Actor): Promise<AccessSummary> {
  const { roles, scopedRoles = [], locatedRoles = [] } = subject;
  const everywhere = [...roles, ...scopedRoles.map(({ role }) => role)];
  const located = new Set(locatedRoles.map(({ role }) => role));
  const { roles: defined } = await engine.admin.viewDefinitions({ scope: tenant.slug });
  return {
    roles: describeRoles(defined).flatMap((role) => {
      if (everywhere.includes(role.id)) return role;
      return located.has(role.id)
        ? { ...role, description: `${role.description} ${onlyAt('your locations')}` }
        : [];
    }),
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

/** What a role is good for at a location, as a sentence. */
export function onlyAt(where: string): string {
  const types = Object.keys(catalog).filter((type) => definitionOf(type).locations);
  return `It counts only for ${allOf(types.map(plural)) || 'records'} at ${where}.`;
}
