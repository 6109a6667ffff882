import { type KeyAbility, permissionName } from '@/lib/api-keys';
import type { Admin } from '@/lib/authz';
import { isStorable } from '@/lib/text';
import type { Actor } from '../access/actor';
import { abilities, catalog } from '../access/catalog';
import { denyingRoles, mayHandOut, type TenantRules } from '../access/delegation';
import { derivedRoles, engine } from '../access/engine';
import { enterTenant } from '../access/enter';
import { ADMIN, isAssignable } from '../access/roles';
import { lockAccess, prismaStore } from '../access/store/prisma';
import { recordEvent } from '../audit/events';
import { type Transaction, transaction } from '../database/client';
import { notFound, Problem } from '../problem';

type Change = { tx: Transaction; admin: Admin; rules: TenantRules };

/** Assigning a role that the member already holds changes nothing. */
export function assignRole(actor: Actor, userId: string, roleId: string): Promise<void> {
  return changeRoles(actor, 'assign', userId, roleId, async ({ tx, admin, rules }) => {
    if (!(await admin.assignRole(userId, roleId, { scope: rules.scope }))) return;
    if (denyingRoles(rules).includes(roleId)) await requireAnAdmin(tx, actor, rules);
    await recordEvent(tx, actor, 'role.assigned', { userId, roleId });
  });
}

/** The membership stays, even without a role. */
export function revokeRole(actor: Actor, userId: string, roleId: string): Promise<void> {
  return changeRoles(actor, 'revoke', userId, roleId, async ({ tx, admin, rules }) => {
    if (!(await admin.revokeRole(userId, roleId, { scope: rules.scope }))) return;
    if (roleId === ADMIN) await requireAnAdmin(tx, actor, rules);
    await recordEvent(tx, actor, 'role.revoked', { userId, roleId });
  });
}

/** A tenant's role changes take turns, so that each is checked against the result of the last. */
async function changeRoles(
  actor: Actor,
  action: 'assign' | 'revoke',
  userId: string,
  roleId: string,
  change: (within: Change) => Promise<void>,
): Promise<void> {
  actor.require(action, 'role');
  await transaction(async (tx) => {
    const { id: tenantId, slug: scope } = actor.tenant;
    await lockAccess(tx, scope);
    // The actor may have lost a role while waiting for the lock.
    const current = await enterTenant(actor, scope, tx);
    current.require(action, 'role');

    const { admin } = engine.using(prismaStore(tx));
    const { roles, policies } = await admin.listDefinitions({ scope });
    if (!isAssignable(roleId) || !roles.some(({ id }) => id === roleId)) throw notFound('role');
    const isMember =
      isStorable(userId) && (await tx.membership.count({ where: { tenantId, userId } })) > 0;
    if (!isMember) throw notFound('member');

    const rules = { scope, abilities, resources: catalog, roles, policies, derivedRoles };
    const within = (ability: KeyAbility): boolean =>
      current.key?.permissions.has(permissionName(ability)) ?? true;
    if (!mayHandOut(rules, current.subject, roleId, within)) {
      throw new Problem('forbidden', `You cannot ${action} a role that allows more than yours.`);
    }
    await change({ tx, admin, rules });
  });
}

async function requireAnAdmin(
  tx: Transaction,
  { tenant }: Actor,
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
