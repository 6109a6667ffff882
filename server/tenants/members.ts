import type { Attributes } from '@/lib/authz';
import { type Page, pageQuery, toPage } from '@/lib/paging';
import type { Member, RoleSummary } from '@/lib/tenants';
import type { Actor } from '../access/actor';
import { engine } from '../access/engine';
import { isAssignable } from '../access/roles';
import { describeRoles } from '../access/summary';
import { db } from '../database/client';
import { parseInput } from '../problem';

export async function listMembers(actor: Actor, query: unknown): Promise<Page<Member>> {
  actor.require('read', 'member');
  const { cursor, limit } = parseInput(pageQuery, query);
  const rows = await db().membership.findMany({
    where: { tenantId: actor.tenant.id, ...(cursor && { userId: { gt: cursor } }) },
    select: {
      status: true,
      attributes: true,
      user: { select: { id: true, name: true, email: true } },
      assignments: {
        where: { location: null },
        select: { roleId: true },
        orderBy: { roleId: 'asc' },
      },
    },
    orderBy: { userId: 'asc' },
    take: limit + 1,
  });

  const members = rows.map(({ user, status, attributes, assignments }) => ({
    ...user,
    status,
    attributes: attributes as Attributes,
    roles: assignments.map(({ roleId }) => roleId),
  }));
  return toPage(members, limit);
}

/** The roles that can be assigned here. */
export async function listRoles(actor: Actor): Promise<RoleSummary[]> {
  actor.require('read', 'member');
  const roles = await engine.admin.listRoles({ scope: actor.tenant.slug });
  return describeRoles(roles).filter(({ id }) => isAssignable(id));
}
