import { type LockMode, lock, lockAll, type Transaction } from '../../database/client';
import { steppingAside } from '../../database/stepping-aside';

// What someone may do rests on three things, each with a lock, and they are taken in this order:
// what all tenants share, what the user holds everywhere, and one tenant's own roles and rules.
// Work that relies on one takes its lock shared, and a change to it takes it alone.

const EVERYONE = 'access';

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
  if (slug === undefined) return steppingAside(tx, () => lock(tx, EVERYONE));
  await take(tx, [EVERYONE, ofUser(byUserId)], ofTenant(slug));
  await tx.$executeRaw`UPDATE "Tenant" SET "accessChanges" = "accessChanges" + 1 WHERE slug = ${slug}`;
}

/** Changes to what all share take it `alone` first, and long work `shared`, so they wait for that without holding up anyone. */
export function lockSharedRules(tx: Transaction, how: LockMode): Promise<void> {
  return lock(tx, 'shared-rules', how);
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

function take(tx: Transaction, shared: (string | undefined)[], alone?: string): Promise<void> {
  const locks = shared.flatMap((name): [string, LockMode][] => (name ? [[name, 'shared']] : []));
  return lockAll(tx, alone ? [...locks, [alone, 'alone']] : locks);
}

function ofUser(id: string | undefined): string | undefined {
  return id === undefined ? undefined : `access-of:${id}`;
}

function ofTenant(slug: string | undefined): string | undefined {
  return slug === undefined ? undefined : `access:${slug}`;
}
