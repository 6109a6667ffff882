import { permissionName } from '@/lib/api-keys';
import { isStorable } from '@/lib/text';
import type { Visitor } from '../caller';
import { environmentOf } from '../client';
import { db, type Transaction } from '../database/client';
import { notFound, Problem } from '../problem';
import { Actor } from './actor';
import { engine } from './engine';
import { prismaStore } from './store/prisma';

/** Reads the user's roles and the policy's version afresh, so a change counts on the next request. */
export async function enterTenant(
  { user, client, key }: Visitor,
  slug: string,
  tx: Transaction = db(),
): Promise<Actor> {
  const tenant = isStorable(slug)
    ? await tx.tenant.findUnique({ where: { slug }, select: { id: true, slug: true, name: true } })
    : null;
  // Asked also when there is no such tenant, so that timing does not reveal which exist.
  const environment = environmentOf(client);
  const member = await engine.using(prismaStore(tx)).for(user.id, { scope: slug, environment });
  if (!tenant || !member || (key && key.tenantId !== tenant.id)) throw notFound('workspace');
  if (key && tx !== db()) await holdKey(tx, key.id);

  const access = key
    ? member.access.only((action, resource) =>
        key.permissions.has(permissionName({ action, resource })),
      )
    : member.access;
  return new Actor(user, client, tenant, member.subject, access, key);
}

/** A write enters again in its transaction, and a revocation then comes before it or waits. */
async function holdKey(tx: Transaction, id: string): Promise<void> {
  if ((await tx.$executeRaw`SELECT FROM "ApiKey" WHERE id = ${id} FOR KEY SHARE`) > 0) return;
  throw new Problem('unauthenticated', 'That API key was revoked.');
}
