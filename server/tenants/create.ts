import { randomBytes } from 'node:crypto';
import { z } from 'zod';
import type { TenantSummary } from '@/lib/tenants';
import { line, slugOf } from '@/lib/text';
import { accountRights } from '../access/own-account';
import { ADMIN } from '../access/roles';
import { holdAccount } from '../accounts/account';
import { recordEvent } from '../audit/events';
import { confinementOf, requireUnconfined, type Visitor } from '../caller';
import { policyFor, situationOfCaller } from '../config/policy';
import { transactionOnce } from '../idempotency/once';
import { Problem, parseInput } from '../problem';

const MAX_ADMINISTERED = 20;

export const tenantRequest = z.strictObject({ name: line('Name', 100) });

export async function mayCreateTenant(caller: Visitor): Promise<boolean> {
  if (confinementOf(caller)) return false;
  return (
    (await policyFor('mayCreateTenant', await situationOfCaller(caller))) ||
    (await accountRights(caller))('createTenant')
  );
}

/** Its maker becomes its admin. */
export async function createTenant(caller: Visitor, input: unknown): Promise<TenantSummary> {
  requireUnconfined(caller);
  const isUnlimited = (await accountRights(caller))('createTenant');
  if (!isUnlimited && !(await policyFor('mayCreateTenant', await situationOfCaller(caller)))) {
    throw new Problem(
      'forbidden',
      'Your account cannot create a workspace. Ask to be invited to one.',
    );
  }
  const [{ name }, userId] = [parseInput(tenantRequest, input), caller.user.id];

  return transactionOnce(caller, async (tx) => {
    await holdAccount(tx, userId);
    if (
      !isUnlimited &&
      (await tx.roleAssignment.count({ where: { userId, roleId: ADMIN } })) >= MAX_ADMINISTERED
    ) {
      throw new Problem(
        'conflict',
        `You are an admin of ${MAX_ADMINISTERED} workspaces, and cannot create more.`,
      );
    }
    for (let suffix = ''; ; suffix = `-${randomBytes(3).toString('hex')}`) {
      const [tenant] = await tx.tenant.createManyAndReturn({
        data: { name, slug: (slugOf(name) || 'workspace') + suffix },
        skipDuplicates: true,
      });
      if (!tenant) continue;
      await tx.membership.create({
        data: { tenantId: tenant.id, userId, assignments: { create: { roleId: ADMIN } } },
      });
      await recordEvent(tx, { ...caller, tenant }, 'tenant.created', { slug: tenant.slug });
      return { slug: tenant.slug, name };
    }
  });
}
