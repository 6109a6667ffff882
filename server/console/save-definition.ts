import { isDeepStrictEqual } from 'node:util';
import type { Policy, Role, Store } from '@/lib/authz';
import { malformations } from '@/lib/authz/validation/validate';
import { type Definition, type Draft, KINDS, nameOf } from '@/lib/console/drafts';
import { counted, isStorable } from '@/lib/text';
import type { Tenant } from '../access/actor';
import { engine } from '../access/engine';
import { prismaStore } from '../access/store/prisma';
import { inForce } from '../access/store/subject';
import { recordEvent } from '../audit/events';
import type { Visitor } from '../caller';
import type { Transaction } from '../database/client';
import { notFound, Problem } from '../problem';
import { addRevision, headOf, parseBody } from './history';
import { requireBasis, requireSmallEnough } from './proposal';

/** Calls `write`, perhaps with a store of its own, and throws if that locks the admins out. */
export type Guard = (
  write: (store?: Store) => Promise<void>,
  before: Definition | null,
) => Promise<void>;

/**
 * Saves or deletes a role or policy of `by.tenant`, or without a tenant one that all share, which
 * has no history. The caller holds the locks, and has checked that `by` may do it.
 */
export async function saveDefinition(
  tx: Transaction,
  by: Visitor & { tenant?: Tenant },
  draft: Draft,
  guard: Guard,
): Promise<void> {
  const [{ tenant, user }, { kind, id, definition, replacement = null }] = [by, draft];
  const scope = tenant?.slug;
  if (!isStorable(id)) throw notFound(KINDS[kind]);
  const head = await headOf(tx, tenant, kind, id);
  requireBasis(head, draft);
  if (definition) requireSmallEnough(kind, definition);

  const before = parseBody(head.body);
  const after = parseBody(definition && JSON.stringify(definition));
  const either = after ?? before;
  if (!either || isDeepStrictEqual(before, after)) {
    // There is nothing to write, but it may be built in, or no longer valid.
    const change = { kind, id, scope, definition: definition ?? undefined };
    await engine.using(prismaStore(tx)).admin.dryRun(change);
    if (either) return;
    throw notFound(KINDS[kind]);
  }

  let succession = {};
  await guard(async (store = prismaStore(tx)) => {
    const { admin } = engine.using(store);
    if (tenant && kind === 'roles' && !definition)
      succession = { replacement, holders: await handOver(tx, tenant, draft) };
    if (!definition) await admin[kind === 'roles' ? 'deleteRole' : 'deletePolicy'](id, { scope });
    else if (kind === 'roles') await admin.saveRole(definition as Role);
    else await admin.savePolicy(definition as Policy);
  }, before);
  if (tenant && kind === 'roles' && !before) await requireNoHolders(tx, tenant, id);

  // The history page could not show one that was written by hand and has the wrong shape.
  const isShown = head.isRecorded || !before || malformations({ [kind]: [before] }).length === 0;
  const version =
    tenant && isShown ? await addRevision(tx, { tenant, user }, draft, head) : undefined;
  const details = { id, name: nameOf(either), version, before, after, ...succession };
  await recordEvent(tx, by, `${KINDS[kind]}.${after ? 'saved' : 'deleted'}`, details);
}

/** Those who held a role of this id, before the product dropped it, would get the new one unasked. */
async function requireNoHolders(tx: Transaction, tenant: Tenant, roleId: string): Promise<void> {
  const holders = await tx.membership.count({
    where: { tenantId: tenant.id, assignments: { some: { roleId, ...inForce() } } },
  });
  if (holders === 0) return;
  throw new Problem(
    'conflict',
    `${counted(holders, 'member')} still ${holders === 1 ? 'holds' : 'hold'} an earlier role with the id "${roleId}". Take it from them first, or choose another id.`,
  );
}

/**
 * Each holder keeps their location and end date. One who has both roles keeps the later end. Gives
 * how many assignments went to the replacement, or ended.
 */
async function handOver(
  tx: Transaction,
  tenant: Tenant,
  { id, replacement }: Draft,
): Promise<number> {
  const [tenantId, now] = [tenant.id, new Date()];
  await tx.$executeRaw`
    UPDATE "Invitation"
    SET roles = ARRAY(SELECT DISTINCT role FROM unnest(array_replace(roles, ${id}, ${replacement ?? null})) role
      WHERE role IS NOT NULL ORDER BY 1)
    WHERE "tenantId" = ${tenantId} AND status = 'pending' AND ${id} = ANY(roles)`;
  const ended = { tenantId, roleId: id, endsAt: { lte: now } };
  await tx.roleAssignment.deleteMany({ where: ended });
  if (!replacement) return tx.roleAssignment.count({ where: { tenantId, roleId: id } });
  return tx.$executeRaw`
    INSERT INTO "RoleAssignment" AS held (id, "tenantId", "userId", "roleId", location, "endsAt")
    SELECT gen_random_uuid(), "tenantId", "userId", ${replacement}, location, "endsAt"
    FROM "RoleAssignment" WHERE "tenantId" = ${tenantId} AND "roleId" = ${id}
    ON CONFLICT ("tenantId", "userId", "roleId", location) DO UPDATE SET "endsAt" =
      CASE WHEN held."endsAt" IS NOT NULL AND EXCLUDED."endsAt" IS NOT NULL
        THEN GREATEST(held."endsAt", EXCLUDED."endsAt") END`;
}
