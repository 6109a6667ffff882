import type { RoleSummary } from '@/lib/tenants';
import { engine } from '../access/engine';
import { requireAnotherOperator } from '../access/last-operator';
import { isAssignable, OPERATOR } from '../access/roles';
import { prismaStore } from '../access/store/prisma';
import { describeRoles } from '../access/summary';
import { recordEvent } from '../audit/events';
import type { Visitor } from '../caller';
import { db } from '../database/client';
import { keepingTheirTenants } from '../tenants/last-admin';
import { asProblem } from '../tenants/rules';
import { operatingOn, requireOperator, requireStillOperator } from './operating';

/** The platform's own roles, and then those that every tenant has. */
export async function listGlobalRoles(
  operator: Visitor,
): Promise<(RoleSummary & { holders: number })[]> {
  await requireOperator(operator);
  const held = await db().platformRole.groupBy({ by: ['roleId'], _count: true });
  return describeRoles(await engine.admin.listRoles())
    .map((role) => ({
      ...role,
      holders: held.find(({ roleId }) => roleId === role.id)?._count ?? 0,
    }))
    .sort((one, other) => Number(isAssignable(one.id)) - Number(isAssignable(other.id)));
}

/** A global role counts in each tenant that its holder belongs to. */
export function setGlobalRole(
  operator: Visitor,
  userId: string,
  roleId: string,
  isHeld: boolean,
): Promise<boolean> {
  return operatingOn(operator, userId, async (tx) => {
    const isSteppingDown = roleId === OPERATOR && !isHeld;
    const { admin } = engine.using(prismaStore(tx));
    const isChanged = await keepingTheirTenants(tx, userId, async () => {
      if (isSteppingDown) await requireAnotherOperator(tx, userId, operator.client);
      return admin[isHeld ? 'assignRole' : 'revokeRole'](userId, roleId).catch(asProblem);
    });
    if (!isSteppingDown) await requireStillOperator(tx, operator);
    if (isChanged)
      await recordEvent(tx, operator, isHeld ? 'role.assigned' : 'role.revoked', {
        userId,
        roleId,
      });
    return isChanged;
  });
}
