import { type KeyAbility, permissionName } from '@/lib/api-keys';
import type { Actor, Tenant } from '../access/actor';
import { abilities, catalog } from '../access/catalog';
import { denyingRoles, mayHandOut, type TenantRules } from '../access/delegation';
import { derivedRoles, engine } from '../access/engine';
import { ADMIN, isAssignable } from '../access/roles';
import { prismaStore } from '../access/store/prisma';
import type { Transaction } from '../database/client';
import { Problem } from '../problem';

export async function rulesOf(tx: Transaction, { slug: scope }: Tenant): Promise<TenantRules> {
  const { roles, policies } = await engine.using(prismaStore(tx)).admin.listDefinitions({ scope });
  return { scope, abilities, resources: catalog, roles, policies, derivedRoles };
}

export function isRoleOf({ roles }: TenantRules, roleId: string): boolean {
  return isAssignable(roleId) && roles.some(({ id }) => id === roleId);
}

export function canHandOut({ subject, key }: Actor, rules: TenantRules, roleId: string): boolean {
  const within = (ability: KeyAbility): boolean =>
    key?.permissions.has(permissionName(ability)) ?? true;
  return isRoleOf(rules, roleId) && mayHandOut(rules, subject, roleId, within);
}

/** Call it after the change, under `lockAccess`. */
export async function requireAnAdmin(
  tx: Transaction,
  tenant: Tenant,
  rules: TenantRules,
): Promise<void> {
  const denying = { roleId: { in: denyingRoles(rules) } };
  const admin = await tx.membership.findFirst({
    where: {
      tenantId: tenant.id,
      status: 'active',
      user: { status: 'active', platformRoles: { none: denying } },
      assignments: { some: { roleId: ADMIN, location: null }, none: denying },
    },
    select: { userId: true },
  });
  if (!admin) {
    const message = `${tenant.name} needs at least one admin. Make someone else an admin first.`;
    throw new Problem('last_admin', message);
  }
}
