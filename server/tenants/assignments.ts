import { isStorable } from '@/lib/text';
import type { Actor } from '../access/actor';
import { abilities } from '../access/catalog';
import { mayHandOut } from '../access/delegation';
import { enterTenant } from '../access/enter';
import { authz } from '../access/policy';
import { ADMIN, tenantRoles } from '../access/roles';
import { recordEvent } from '../audit/events';
import { lock, type Transaction, transaction } from '../database/client';
import { notFound, Problem } from '../problem';

/** Assigning a role that the member already holds changes nothing. */
export function assignRole(actor: Actor, userId: string, roleId: string): Promise<void> {
  return changeRoles(actor, 'assign', userId, roleId, async (tx) => {
    const data = { tenantId: actor.tenant.id, userId, roleId };
    const { count } = await tx.roleAssignment.createMany({ data, skipDuplicates: true });
    if (count > 0) await recordEvent(tx, actor, 'role.assigned', { userId, roleId });
  });
}

/** The membership stays, even without a role. */
export function revokeRole(actor: Actor, userId: string, roleId: string): Promise<void> {
  return changeRoles(actor, 'revoke', userId, roleId, async (tx) => {
    const where = { tenantId: actor.tenant.id, userId, roleId };
    const { count } = await tx.roleAssignment.deleteMany({ where });
    if (count === 0) return;
    if (roleId === ADMIN) await requireAnAdmin(tx, actor);
    await recordEvent(tx, actor, 'role.revoked', { userId, roleId });
  });
}

/** A tenant's role changes take turns, so that each is checked against the result of the last. */
async function changeRoles(
  actor: Actor,
  action: 'assign' | 'revoke',
  userId: string,
  roleId: string,
  change: (tx: Transaction) => Promise<void>,
): Promise<void> {
  actor.require(action, 'role');
  if (!tenantRoles.some((role) => role.id === roleId)) throw notFound('role');

  await transaction(async (tx) => {
    const { id: tenantId, slug } = actor.tenant;
    await lock(tx, `roles:${tenantId}`);
    const isMember =
      isStorable(userId) && (await tx.membership.count({ where: { tenantId, userId } })) > 0;
    if (!isMember) throw notFound('member');

    // The actor may have lost a role while waiting for the lock.
    const current = await enterTenant(actor, slug, tx);
    current.require(action, 'role');
    if (!mayHandOut({ authz, roles: tenantRoles, abilities }, current.access, roleId, slug)) {
      throw new Problem('forbidden', `You cannot ${action} a role that allows more than yours.`);
    }
    await change(tx);
  });
}

async function requireAnAdmin(tx: Transaction, { tenant }: Actor): Promise<void> {
  const membership = { status: 'active', user: { status: 'active' } } as const;
  const admin = await tx.roleAssignment.findFirst({
    where: { tenantId: tenant.id, roleId: ADMIN, membership },
    select: { id: true },
  });
  if (!admin) {
    const message = `${tenant.name} needs at least one admin. Make someone else an admin first.`;
    throw new Problem('last_admin', message);
  }
}
