import type { Admin } from '@/lib/authz';
import { isStorable } from '@/lib/text';
import type { Actor } from '../access/actor';
import { denyingRoles, type TenantRules } from '../access/delegation';
import { engine } from '../access/engine';
import { enterTenant } from '../access/enter';
import { ADMIN } from '../access/roles';
import { lockAccess, prismaStore } from '../access/store/prisma';
import { recordEvent } from '../audit/events';
import { type Transaction, transaction } from '../database/client';
import { notFound, Problem } from '../problem';
import { canHandOut, isRoleOf, requireAnAdmin, rulesOf } from './rules';

type Change = { tx: Transaction; admin: Admin; rules: TenantRules };

/** Assigning a role that the member already holds changes nothing. */
export function assignRole(actor: Actor, userId: string, roleId: string): Promise<void> {
  return changeRoles(actor, 'assign', userId, roleId, async ({ tx, admin, rules }) => {
    if (!(await admin.assignRole(userId, roleId, { scope: rules.scope }))) return;
    if (denyingRoles(rules).includes(roleId)) await requireAnAdmin(tx, actor.tenant, rules);
    await recordEvent(tx, actor, 'role.assigned', { userId, roleId });
  });
}

/** The membership stays, even without a role. */
export function revokeRole(actor: Actor, userId: string, roleId: string): Promise<void> {
  return changeRoles(actor, 'revoke', userId, roleId, async ({ tx, admin, rules }) => {
    if (!(await admin.revokeRole(userId, roleId, { scope: rules.scope }))) return;
    if (roleId === ADMIN) await requireAnAdmin(tx, actor.tenant, rules);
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
    const rules = await rulesOf(tx, actor.tenant);
    if (!isRoleOf(rules, roleId)) throw notFound('role');
    const isMember =
      isStorable(userId) && (await tx.membership.count({ where: { tenantId, userId } })) > 0;
    if (!isMember) throw notFound('member');

    if (!canHandOut(current, rules, roleId)) {
      throw new Problem('forbidden', `You cannot ${action} a role that allows more than yours.`);
    }
    await change({ tx, admin, rules });
  });
}
