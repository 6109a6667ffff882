import { z } from 'zod';
import type { Attributes, AttributeTypes } from '@/lib/authz';
import { type Page, pageQuery, toPage } from '@/lib/paging';
import type { Holding, Member, RoleSummary } from '@/lib/tenants';
import { isStorable, orBlank, text } from '@/lib/text';
import type { Actor, Tenant } from '../access/actor';
import { engine } from '../access/engine';
import { isAssignable } from '../access/roles';
import { inForce } from '../access/store/subject';
import { describeRoles } from '../access/summary';
import { db, type Transaction } from '../database/client';
import { type Membership, Prisma } from '../database/generated/client';
import { containing, searchText } from '../database/search';
import { inIndexOrder } from '../index-order';
import { notFound, parseInput } from '../problem';
import { rulesOf } from './rules';

/** Of one member's roles at locations, on a list and on their own page. */
const MAX_LOCATED = { listed: 10, alone: 500 };

export const memberQuery = pageQuery.extend({
  search: searchText,
  role: orBlank(text('role', 200)),
  status: orBlank(z.enum(['active', 'suspended'], 'status must be active or suspended.')),
});

export async function listMembers(actor: Actor, query: unknown): Promise<Page<Member>> {
  actor.require('read', 'member');
  const { cursor, limit, search, role, status } = parseInput(memberQuery, query);
  const where: Prisma.MembershipWhereInput = {
    ...(cursor && { userId: { gt: cursor } }),
    ...(status && { status }),
    ...(search && { user: { OR: [{ name: containing(search) }, { email: containing(search) }] } }),
    ...(role && {
      assignments: { some: { tenantId: actor.tenant.id, roleId: role, ...inForce() } },
    }),
  };
  return toPage(await findMembers(actor, where, limit + 1, MAX_LOCATED.listed), limit);
}

export async function getMember(actor: Actor, userId: string): Promise<Member> {
  actor.require('read', 'member');
  const [member] = isStorable(userId)
    ? await findMembers(actor, { userId }, 1, MAX_LOCATED.alone)
    : [];
  if (!member) throw notFound('member');
  return member;
}

/** The roles that can be assigned here. */
export async function listRoles(actor: Actor): Promise<RoleSummary[]> {
  actor.require('read', 'member');
  const { roles } = await engine.admin.viewDefinitions({ scope: actor.tenant.slug });
  return describeRoles(roles).filter(({ id }) => isAssignable(id));
}

/** The attributes that a member can have here. */
export async function memberAttributes(actor: Actor): Promise<AttributeTypes> {
  if (!actor.can('update', 'member')) actor.require('read', 'member');
  return (await rulesOf(db(), actor.tenant)).subjectAttributes;
}

/** It checks no permission; its callers do. */
export async function findMembership(
  tx: Transaction,
  { tenant }: Actor,
  userId: string,
): Promise<Membership> {
  const where = { tenantId_userId: { tenantId: tenant.id, userId } };
  const membership = isStorable(userId) && (await tx.membership.findUnique({ where }));
  if (!membership) throw notFound('member');
  return membership;
}

async function findMembers(
  { tenant }: Actor,
  where: Prisma.MembershipWhereInput,
  take: number,
  located: number,
): Promise<Member[]> {
  const rows = await db().membership.findMany({
    ...(await inIndexOrder('membership', { ...where, tenantId: tenant.id }, 'asc', {
      key: 'userId',
    })),
    select: {
      status: true,
      attributes: true,
      externalId: true,
      user: { select: { id: true, name: true, email: true } },
    },
    take,
  });
  const ids = rows.map(({ user }) => user.id);
  const held = await holdingsOf(db(), tenant, ids, located);

  return rows.map(({ user, attributes, ...standing }) => {
    const assignments = held.flatMap(({ userId, ...one }) => (userId === user.id ? one : []));
    const roles = assignments.flatMap(({ roleId, location }) => (location ? [] : roleId));
    return { ...user, ...standing, attributes: attributes as Attributes, roles, assignments };
  });
}

/** The roles in force, as the members' pages show them. It checks no permission. */
export function holdingsOf(
  tx: Transaction,
  tenant: Tenant,
  userIds: string[],
  located = MAX_LOCATED.alone,
): Promise<(Holding & { userId: string })[]> {
  const theirs = Prisma.sql`SELECT * FROM "RoleAssignment" WHERE "tenantId" = ${tenant.id}
    AND "userId" = member AND ("endsAt" IS NULL OR "endsAt" > ${new Date()})`;
  return tx.$queryRaw<(Holding & { userId: string })[]>`
    SELECT member AS "userId", "roleId", (extract(epoch FROM "endsAt") * 1000)::float8 AS "endsAt",
      (SELECT json_build_object('id', id, 'name', name) FROM "Location"
        WHERE "tenantId" = ${tenant.id} AND id = location) AS location
    FROM unnest(${userIds}::text[]) member, LATERAL (
      (${theirs} AND location IS NULL ORDER BY "roleId")
      UNION ALL
      (${theirs} AND location IS NOT NULL ORDER BY "roleId", location LIMIT ${located})
    ) held`;
}
