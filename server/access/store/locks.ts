import { setTimeout as sleep } from 'node:timers/promises';
import { lock, type Transaction } from '../../database/client';
import { isLockTimeout } from '../../database/faults';
import { Prisma } from '../../database/generated/client';

// What someone may do rests on three things, each with a lock, and they are taken in this order:
// what all tenants share, what the user holds everywhere, and one tenant's own roles and rules.
// Work that relies on one takes its lock shared, and a change to it takes it alone.

const EVERYONE = 'access';

/** How long each try at holding everyone may keep others waiting behind it. */
const TRIES_MS = [50, 50, 100, 100, 200, 200, ...Array<number>(14).fill(400)];

/** Until `tx` ends, the rules that apply in the tenant and the roles of `userId` stay as they are. */
export async function holdAccess(
  tx: Transaction,
  slug: string | undefined,
  userId?: string,
): Promise<void> {
  await take(tx, [EVERYONE, ofUser(userId), ofTenant(slug)]);
}

/**
 * For a change to who may do what. Changes in one tenant take turns. Without a `slug` it stops every
 * tenant's writes until `tx` ends, so do all slow work first.
 */
export async function lockAccess(
  tx: Transaction,
  slug: string | undefined,
  byUserId?: string,
): Promise<void> {
  if (slug === undefined) return holdEveryone(tx);
  await take(tx, [EVERYONE, ofUser(byUserId)], ofTenant(slug));
  await tx.$executeRaw`UPDATE "Tenant" SET "accessChanges" = "accessChanges" + 1 WHERE slug = ${slug}`;
}

/** For a change to what one user is or holds in every tenant. */
export async function lockSubject(tx: Transaction, userId: string): Promise<void> {
  await take(tx, [EVERYONE], ofUser(userId));
}

/**
 * Runs `check` on every tenant while they go on working. What it gives runs it again on those whose
 * access has changed since: call that once `lockAccess` holds them all.
 */
export async function surveyTenants(
  tx: Transaction,
  check: (tenantIds: string[]) => Promise<void>,
): Promise<() => Promise<void>> {
  let seen: Record<string, number> = {};
  const checkChanged = async (): Promise<void> => {
    const [row] = await tx.$queryRaw<{ counts: string | null }[]>`
      SELECT json_object_agg(id, "accessChanges")::text AS counts FROM "Tenant"`;
    const [before, now] = [seen, JSON.parse(row?.counts ?? '{}')];
    seen = now;
    await check(Object.keys(now).filter((id) => now[id] !== before[id]));
  };
  await checkChanged();
  return checkChanged;
}

/** All who come later wait behind a waiter, so it steps out of line while a long write is open. */
async function holdEveryone(tx: Transaction): Promise<void> {
  const [usual] = await tx.$queryRaw<{ lock_timeout: string }[]>`SHOW lock_timeout`;
  for (const [index, ms] of TRIES_MS.entries()) {
    await tx.$executeRaw`SAVEPOINT hold_everyone`;
    try {
      await setLockTimeout(tx, `${ms}`);
      await lock(tx, EVERYONE);
      await setLockTimeout(tx, usual?.lock_timeout ?? '0');
      await tx.$executeRaw`RELEASE SAVEPOINT hold_everyone`;
      return;
    } catch (error) {
      if (!isLockTimeout(error) || index === TRIES_MS.length - 1) throw error;
      await tx.$executeRaw`ROLLBACK TO SAVEPOINT hold_everyone`;
      await sleep(4 * ms);
    }
  }
}

function setLockTimeout(tx: Transaction, value: string): Promise<unknown> {
  return tx.$executeRaw`SELECT set_config('lock_timeout', ${value}, true)`;
}

/** In one round trip, and in the order given. */
function take(tx: Transaction, shared: (string | undefined)[], alone?: string): Promise<unknown> {
  const calls = [
    ...shared.flatMap((name) =>
      name ? Prisma.sql`pg_advisory_xact_lock_shared(hashtextextended(${name}, 0))` : [],
    ),
    ...(alone ? [Prisma.sql`pg_advisory_xact_lock(hashtextextended(${alone}, 0))`] : []),
  ];
  return tx.$executeRaw`SELECT ${Prisma.join(calls)}`;
}

function ofUser(id: string | undefined): string | undefined {
  return id === undefined ? undefined : `access-of:${id}`;
}

function ofTenant(slug: string | undefined): string | undefined {
  return slug === undefined ? undefined : `access:${slug}`;
}
