import { z } from 'zod';
import { email } from '@/lib/auth/identifier';
import type { PlatformTenant } from '@/lib/console/platform';
import { type Page, pageQuery, toPage } from '@/lib/paging';
import { isStorable, line } from '@/lib/text';
import type { Tenant } from '../access/actor';
import { lockedWrite } from '../access/locked-write';
import { ADMIN } from '../access/roles';
import { lockAccess, lockSharedRules } from '../access/store/locks';
import { recordEvent } from '../audit/events';
import type { Visitor } from '../caller';
import { db, type Transaction } from '../database/client';
import { unlessReferenced } from '../database/deleting';
import type { Prisma } from '../database/generated/client';
import { containing, searchText } from '../database/search';
import { idempotent } from '../idempotency/once';
import { invalid, notFound, parseInput } from '../problem';
import { lastingAdmins } from '../tenants/last-admin';
import { rulesOf } from '../tenants/rules';
import { requireVersion, type Seen } from '../versions';
import { holdOperator, LONG_WORK, operating, requireOperator } from './operating';

/** Newest first. */
export async function listAllTenants(
  operator: Visitor,
  query: unknown,
): Promise<Page<PlatformTenant>> {
  await requireOperator(operator);
  const { cursor, limit, search } = parseInput(pageQuery.extend({ search: searchText }), query);
  const where = {
    ...(cursor && { id: { lt: cursor } }),
    ...(search && { OR: [{ name: containing(search) }, { slug: containing(search) }] }),
  };
  return toPage(await findTenants(where, limit + 1), limit);
}

export async function getTenant(operator: Visitor, slug: string): Promise<PlatformTenant> {
  await requireOperator(operator);
  const [tenant] = isStorable(slug) ? await findTenants({ slug }, 1) : [];
  if (!tenant) throw notFound('workspace');
  return tenant;
}

/** The slug stays, since addresses and policies hold it. */
export function renameTenant(
  operator: Visitor,
  slug: string,
  input: unknown,
  { version }: Seen = {},
): Promise<void> {
  return operatingIn(operator, slug, async (tx, tenant) => {
    const after = parseInput(z.strictObject({ name: line('Name', 100) }), input);
    if (after.name === tenant.name) return;
    requireVersion(version, { name: tenant.name }, 'this workspace’s name');
    await tx.tenant.update({ where: { id: tenant.id }, data: after });
    await recordEvent(tx, { ...operator, tenant }, 'tenant.renamed', {
      before: { name: tenant.name },
      after,
    });
  });
}

/** For a tenant whose admins have left or cannot get in. The account becomes an active member too. */
export function appointAdmin(operator: Visitor, slug: string, input: unknown): Promise<void> {
  return operatingIn(operator, slug, async (tx, tenant) => {
    const where = parseInput(z.strictObject({ email }), input);
    const user = await tx.user.findUnique({ where, select: { id: true } });
    if (!user)
      throw invalid('email', 'No account has that email. Open the workspace and invite them.');

    const member = { tenantId: tenant.id, userId: user.id };
    const before = await tx.membership.findFirst({ where: member, select: { status: true } });
    await tx.membership.upsert({
      where: { tenantId_userId: member },
      create: member,
      update: { status: 'active' },
    });
    const role = { ...member, roleId: ADMIN, location: null };
    await tx.roleAssignment.deleteMany({ where: role });
    await tx.roleAssignment.createMany({ data: role });
    const rules = await rulesOf(tx, tenant);
    if ((await lastingAdmins(tx, tenant, rules, { userId: user.id })).length === 0)
      throw invalid(
        'email',
        'That account is disabled, has a role that denies, or has no confirmed email at a domain that the workspace allows.',
      );
    const after = { status: 'active', role: ADMIN };
    await recordEvent(tx, { ...operator, tenant }, 'member.appointed', {
      userId: user.id,
      before,
      after,
    });
  });
}

/** With all that is in it but its audit log. `confirmation` must be its slug. */
export async function deleteTenant(
  operator: Visitor,
  slug: string,
  confirmation: string,
): Promise<void> {
  await requireOperator(operator);
  // Not in the operators' line, where a large one would keep the others waiting.
  const hold = async (tx: Transaction): Promise<void> => {
    await lockSharedRules(tx, 'shared');
    await holdOperator(tx, operator);
  };
  return lockedWrite({ hold, once: idempotent(operator), ...LONG_WORK }, async (tx) => {
    const tenant = await lockTenant(tx, slug);
    if (confirmation.trim() !== slug)
      throw invalid('confirmation', `Type ${slug} to delete this workspace.`);
    await unlessReferenced('This workspace', tx.tenant.delete({ where: { id: tenant.id } }));
    await recordEvent(tx, operator, 'tenant.deleted', { before: tenant, after: null });
  });
}

function operatingIn(
  operator: Visitor,
  slug: string,
  change: (tx: Transaction, tenant: Tenant) => Promise<void>,
): Promise<void> {
  return operating(operator, async (tx) => change(tx, await lockTenant(tx, slug)));
}

async function lockTenant(tx: Transaction, slug: string): Promise<Tenant> {
  if (!isStorable(slug)) throw notFound('workspace');
  await lockAccess(tx, slug);
  const select = { id: true, slug: true, name: true } as const;
  const tenant = await tx.tenant.findUnique({ where: { slug }, select });
  if (!tenant) throw notFound('workspace');
  return tenant;
}

async function findTenants(
  where: Prisma.TenantWhereInput,
  take: number,
): Promise<PlatformTenant[]> {
  const rows = await db().tenant.findMany({ where, orderBy: { id: 'desc' }, take });
  const counts = await db().membership.groupBy({
    by: ['tenantId'],
    where: { tenantId: { in: rows.map(({ id }) => id) } },
    _count: true,
  });
  return rows.map(({ id, slug, name, createdAt }) => ({
    ...{ id, slug, name, createdAt: createdAt.getTime() },
    members: counts.find(({ tenantId }) => tenantId === id)?._count ?? 0,
  }));
}
