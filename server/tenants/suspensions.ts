import type { TenantSummary } from '@/lib/tenants';
import { isStorable } from '@/lib/text';
import { confinementOf, type Visitor } from '../caller';
import { db } from '../database/client';
import { Problem } from '../problem';

const MAX_LISTED = 20;

/** The tenants that have suspended the visitor, or the one of them with this slug. Members know that theirs exist. */
export async function suspensionsOf(visitor: Visitor, slug?: string): Promise<TenantSummary[]> {
  if (!isStorable(slug ?? '')) return [];
  return db().tenant.findMany({
    where: {
      slug,
      id: confinementOf(visitor)?.tenantId,
      memberships: { some: { userId: visitor.user.id, status: 'suspended' } },
    },
    select: { slug: true, name: true },
    orderBy: { name: 'asc' },
    take: MAX_LISTED,
  });
}

export function suspendedBy({ name }: TenantSummary): Problem {
  const message = `An admin of ${name} has suspended your membership. Ask them to restore it.`;
  return new Problem('suspended', message);
}
