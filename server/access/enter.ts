import { admitsAddress, OPEN_DOOR, type TenantSecurity, unmetBy } from '@/lib/tenant-security';
import { allOf, anyOf, isStorable } from '@/lib/text';
import { recordingDenial } from '../audit/denials';
import { confinementOf, type Visitor } from '../caller';
import { environmentOf } from '../client';
import { db, type Transaction } from '../database/client';
import { notFound, Problem } from '../problem';
import { Actor } from './actor';
import { engine } from './engine';
import { narrowedAs } from './narrowing';
import { OPERATOR } from './roles';
import { prismaStore } from './store/prisma';

/** Reads the user's roles and the policy's version afresh, so a change counts on the next request. */
export async function enterTenant(
  visitor: Visitor,
  slug: string,
  tx: Transaction = db(),
): Promise<Actor> {
  const { actor, security } = await standAtDoor(visitor, slug, tx);
  const passing = requireSecurity(tx, actor, security);
  // A refusal within a transaction is recorded by the door, after the rollback.
  await (tx === db() ? recordingDenial(actor, passing) : passing);
  return actor;
}

/** The actor as they would be inside, and the tenant's demands, which have not been checked. */
export async function standAtDoor(
  visitor: Visitor,
  slug: string,
  tx: Transaction = db(),
  at?: Date,
): Promise<{ actor: Actor; security: TenantSecurity }> {
  const { user, client, key } = visitor;
  const row = isStorable(slug)
    ? await tx.tenant.findUnique({
        where: { slug },
        omit: { createdAt: true, accessChanges: true },
      })
    : null;
  const environment = { ...environmentOf(client), timestamp: at?.getTime() };
  // Asked also when there is no such tenant, so that timing does not reveal which exist.
  const member = await engine.using(prismaStore(tx)).for(user.id, { scope: slug, environment });
  const only = key?.tenantId ?? confinementOf(visitor)?.tenantId;
  if (!row || !member || (only ?? row.id) !== row.id) throw notFound('workspace');
  if (key && tx !== db()) await holdKey(tx, key.id);

  const { security, ...tenant } = row;
  return {
    actor: new Actor(visitor, tenant, member.subject, narrowedAs(visitor, member.access)),
    security: securityFrom(security),
  };
}

/** What the tenant's security settings hold against the visitor, if anything. */
export async function obstacleAt(visitor: Visitor, slug: string): Promise<Problem | undefined> {
  const { actor, security } = await standAtDoor(visitor, slug);
  try {
    await requireSecurity(db(), actor, security);
    return undefined;
  } catch (error) {
    if (error instanceof Problem) return error;
    throw error;
  }
}

export async function securityOf(tx: Transaction, id: string): Promise<TenantSecurity> {
  const tenant = await tx.tenant.findUnique({ where: { id }, select: { security: true } });
  if (!tenant) throw notFound('workspace');
  return securityFrom(tenant.security);
}

/** An API key has no sign-in to judge, and an operator belongs to no tenant's domain. */
export async function requireSecurity(
  tx: Transaction,
  { user, subject, tenant, key, session }: Actor,
  security: TenantSecurity,
): Promise<void> {
  if (security.emailDomains.length > 0 && !subject.roles.includes(OPERATOR)) {
    const isProven = await tx.user.count({ where: { id: user.id, emailProvenAt: { not: null } } });
    if (!isProven || !admitsAddress(security, user.email)) {
      const message = `${tenant.name} needs a confirmed email at ${anyOf(security.emailDomains)}.`;
      throw new Problem('email_not_allowed', message);
    }
  }
  const unmet = key ? [] : unmetBy(session, security);
  if (unmet.length > 0)
    throw new Problem('verification_required', `${tenant.name} needs ${allOf(unmet)}.`);
}

function securityFrom(stored: unknown): TenantSecurity {
  return { ...OPEN_DOOR, ...(stored as Partial<TenantSecurity>) };
}

/** A write enters again in its transaction, and a revocation then comes before it or waits. */
async function holdKey(tx: Transaction, id: string): Promise<void> {
  if ((await tx.$executeRaw`SELECT FROM "ApiKey" WHERE id = ${id} FOR KEY SHARE`) > 0) return;
  throw new Problem('unauthenticated', 'That API key was revoked.');
}
