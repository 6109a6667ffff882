import type { PublicUser } from '@/lib/auth/user';
import type { Attributes } from '@/lib/authz';
import { isStorable } from '@/lib/text';
import type { Client } from '../client';
import { db, type Transaction } from '../database/client';
import { notFound } from '../problem';
import { Actor } from './actor';
import { authz } from './policy';
import { OPERATOR } from './roles';

/** Reads the user's roles afresh, so that a change counts on the very next request. */
export async function enterTenant(
  { user, client }: { user: PublicUser; client: Client },
  slug: string,
  tx: Transaction = db(),
): Promise<Actor> {
  const tenant = isStorable(slug)
    ? await tx.tenant.findUnique({ where: { slug }, select: { id: true, slug: true, name: true } })
    : null;
  const held = await tx.user.findUnique({
    where: { id: user.id, status: 'active' },
    select: {
      platformRoles: { select: { roleId: true } },
      memberships: {
        where: { tenantId: tenant?.id ?? '', status: 'active' },
        select: { attributes: true, assignments: { select: { roleId: true } } },
      },
    },
  });

  const [membership] = held?.memberships ?? [];
  const everywhere = held?.platformRoles.map(({ roleId }) => roleId) ?? [];
  if (!tenant || !(membership || everywhere.includes(OPERATOR))) throw notFound('workspace');

  const here = membership?.assignments.map(({ roleId }) => roleId) ?? [];
  const attributes = (membership?.attributes ?? {}) as Attributes;
  const scopedRoles = here.map((role) => ({ role, scope: slug }));
  const access = authz.for(
    { id: user.id, roles: everywhere, scopedRoles, attributes },
    { scope: slug, environment: { ip: client.address, timestamp: Date.now() } },
  );
  return new Actor(user, client, tenant, { roles: [...everywhere, ...here], attributes }, access);
}
