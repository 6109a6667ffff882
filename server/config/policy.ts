import { authConfig } from '@/auth.config';
import type { Policy } from '@/lib/auth/policy';
import type { Attributes } from '@/lib/authz';
import type { Tenant } from '@/lib/tenants';
import type { Visitor } from '../caller';
import { db, type Transaction } from '../database/client';
import { settings } from '../settings';
import type { KnownUser, Resolver, Situation } from './situation';

/** A situation without its defaults. The user may be a whole account; no more of it is passed on. */
export type Known = Pick<Situation, 'client'> & Partial<Situation>;

export function situationOf(known: Known & { user: KnownUser }): Situation & { user: KnownUser };
export function situationOf(known: Known): Situation;
export function situationOf({
  flow,
  user,
  tenant,
  client,
  lastVisit,
  next = '/',
  tx = db(),
}: Known): Situation {
  const listed = user && {
    id: user.id,
    email: user.email,
    name: user.name,
    attributes: user.attributes,
  };
  return { flow, user: listed, tenant, client, lastVisit, next, tx, mode: settings().mode };
}

export async function policyFor<Name extends keyof Policy>(
  name: Name,
  known: Known,
): Promise<Policy[Name]> {
  const resolver: Resolver<Policy[Name]> = authConfig.policy[name];
  return typeof resolver === 'function' ? resolver(situationOf(known)) : resolver;
}

/** Outside a flow. A session does not carry the user's attributes, which a policy may go by. */
export async function situationOfCaller(
  { user, client, tenant }: Visitor & { tenant?: Tenant },
  tx: Transaction = db(),
): Promise<Situation & { user: KnownUser }> {
  const { attributes } = await tx.user.findUniqueOrThrow({
    where: { id: user.id },
    select: { attributes: true },
  });
  return situationOf({
    user: { ...user, attributes: attributes as Attributes },
    client,
    tenant,
    tx,
  });
}
