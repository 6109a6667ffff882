import type { TenantSummary } from '@/lib/tenants';
import { OPERATOR } from '../access/roles';
import type { Caller } from '../caller';
import { db } from '../database/client';

const MAX_LISTED = 200;

/** The tenants that the caller may enter, by name. An operator may enter all. */
export async function listTenants({ user }: Pick<Caller, 'user'>): Promise<TenantSummary[]> {
  const isOperator = await db().platformRole.count({
    where: { userId: user.id, roleId: OPERATOR },
  });
  return db().tenant.findMany({
    where: isOperator ? {} : { memberships: { some: { userId: user.id, status: 'active' } } },
    select: { slug: true, name: true },
    orderBy: [{ name: 'asc' }, { slug: 'asc' }],
    take: MAX_LISTED,
  });
}
