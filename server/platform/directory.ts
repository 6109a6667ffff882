import { z } from 'zod';
import type { PlatformUser, UserDetails } from '@/lib/console/platform';
import { type Page, pageQuery, toPage } from '@/lib/paging';
import { isStorable, orBlank, text } from '@/lib/text';
import { showsAsLocked } from '../accounts/lockout';
import type { Visitor } from '../caller';
import { credentials } from '../credentials';
import { db } from '../database/client';
import type { Prisma } from '../database/generated/client';
import { containing, searchText } from '../database/search';
import { notFound, parseInput } from '../problem';
import { requireOperator } from './operating';

const MAX_TENANTS = 100;

const LISTED = {
  ...{ id: true, email: true, name: true, status: true, lockedAt: true, lockedUntil: true },
  platformRoles: { select: { roleId: true }, orderBy: { roleId: 'asc' } },
} as const;

const userQuery = pageQuery.extend({
  search: searchText,
  role: orBlank(text('role', 200)),
  status: orBlank(z.enum(['disabled', 'locked'], 'status must be disabled or locked.')),
});

/** Newest first. */
export async function listUsers(operator: Visitor, query: unknown): Promise<Page<PlatformUser>> {
  await requireOperator(operator);
  const { cursor, limit, search, role, status } = parseInput(userQuery, query);
  const rows = await db().user.findMany({
    where: {
      ...(cursor && { id: { lt: cursor } }),
      ...(status && inState(status)),
      ...(search && { OR: [{ name: containing(search) }, { email: containing(search) }] }),
      ...(role && { platformRoles: { some: { roleId: role } } }),
    },
    select: LISTED,
    orderBy: { id: 'desc' },
    take: limit + 1,
  });
  return toPage(rows.map(summarize), limit);
}

export async function getUser(operator: Visitor, id: string): Promise<UserDetails> {
  await requireOperator(operator);
  const row = await db().user.findUnique({
    where: { id: isStorable(id) ? id : '' },
    select: {
      ...{ ...LISTED, createdAt: true, passwordHash: true, mustChangePassword: true },
      factors: { select: { kind: true } },
      memberships: {
        select: { status: true, tenant: { select: { slug: true, name: true } } },
        take: MAX_TENANTS,
      },
    },
  });
  if (!row) throw notFound('user');
  return {
    ...summarize(row),
    createdAt: row.createdAt.getTime(),
    lockedUntil: showsAsLocked(row) && !row.lockedAt ? row.lockedUntil?.getTime() : undefined,
    password: row.passwordHash === null ? 'none' : row.mustChangePassword ? 'to-change' : 'set',
    factors: [...new Set(row.factors.map(({ kind }) => kind))],
    sessions: (await credentials().list(id))?.length ?? null,
    tenants: row.memberships.map(({ tenant, status }) => ({
      ...tenant,
      isSuspended: status !== 'active',
    })),
  };
}

function inState(state: 'disabled' | 'locked'): Prisma.UserWhereInput {
  if (state === 'disabled') return { status: 'disabled' };
  // Within an AND, since a search has an OR of its own.
  return { AND: { OR: [{ lockedAt: { not: null } }, { lockedUntil: { gt: new Date() } }] } };
}

function summarize(row: Prisma.UserGetPayload<{ select: typeof LISTED }>): PlatformUser {
  const { id, email, name, status, platformRoles } = row;
  return {
    id,
    email,
    name,
    status,
    isLocked: showsAsLocked(row),
    roles: platformRoles.map(({ roleId }) => roleId),
  };
}
