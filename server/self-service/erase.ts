import { authConfig } from '@/auth.config';
import { allOf } from '@/lib/text';
import type { Tenant } from '../access/actor';
import { requireAnotherOperator } from '../access/last-operator';
import { ADMIN } from '../access/roles';
import { lockAccess } from '../access/store/locks';
import { inForce } from '../access/store/subject';
import type { Account } from '../accounts/account';
import { notify } from '../accounts/notify';
import { recordEvent } from '../audit/events';
import type { Visitor } from '../caller';
import { situationOf } from '../config/policy';
import type { Situation } from '../config/situation';
import { credentials } from '../credentials';
import { db, type Transaction } from '../database/client';
import { unlessReferenced } from '../database/deleting';
import { steppingAside } from '../database/stepping-aside';
import { accountDeleted } from '../delivery/letters';
import { Problem } from '../problem';
import { tenantsAdministeredBy, whyNoAdmin } from '../tenants/last-admin';
import { rulesOf } from '../tenants/rules';

/** The ids of those where the user is the admin and there is nobody else. */
export async function tenantsOfTheirOwn(tx: Transaction, userId: string): Promise<string[]> {
  const isAdmin = {
    status: 'active',
    assignments: { some: { roleId: ADMIN, location: null, ...inForce() } },
  } as const;
  const tenants = await tx.tenant.findMany({
    where: { memberships: { some: { userId, ...isAdmin }, every: { userId } } },
    select: { id: true },
  });
  return tenants.map(({ id }) => id);
}

/** What the user must hand over before their account can go, in words. Undefined if nothing. */
export async function dutiesOf(
  { user, client }: Visitor,
  tx: Transaction = db(),
): Promise<string | undefined> {
  const [own, needing] = [await tenantsOfTheirOwn(tx, user.id), await tenantsThatNeed(tx, user.id)];
  const isLastOperator = await requireAnotherOperator(tx, user.id, client).then(
    () => false,
    (error: unknown) =>
      (error instanceof Problem && error.code === 'last_admin') || Promise.reject(error),
  );
  const names = needing.filter(({ id }) => !own.includes(id)).map(({ name }) => name);
  const roles = [
    ...(names.length > 0 ? [`an admin of ${allOf(names)}`] : []),
    ...(isLastOperator ? ['an operator of this service'] : []),
  ];
  if (roles.length === 0) return undefined;
  return `Your account cannot be deleted yet. First make someone else ${roles.join(', and ')}.`;
}

/** Those that would have no admin without the user. */
async function tenantsThatNeed(
  tx: Transaction,
  userId: string,
): Promise<(Tenant & { why: string })[]> {
  const needing = [];
  for (const tenant of await tenantsAdministeredBy(tx, userId)) {
    const why = await whyNoAdmin(tx, tenant, await rulesOf(tx, tenant), { without: userId });
    if (why) needing.push({ ...tenant, why });
  }
  return needing;
}

/**
 * Deletes the account, and those of `agreedTenantIds` that are still theirs alone.
 *
 * @throws {Problem} `last_admin`, if another tenant or the platform would be left without one.
 */
export async function eraseAccount(
  user: Account,
  agreedTenantIds: string[],
  situation: Situation,
): Promise<void> {
  const [{ tx, client }, userId] = [situation, user.id];
  const tenants = await tx.tenant.findMany({
    where: { memberships: { some: { userId } } },
    orderBy: { slug: 'asc' },
  });
  const lockThose = (isAgreed: boolean): Promise<void> =>
    steppingAside(tx, async () => {
      for (const { id, slug } of tenants)
        if (agreedTenantIds.includes(id) === isAgreed) await lockAccess(tx, slug);
    });
  await lockThose(true);
  await requireAnotherOperator(tx, userId, client);
  await authConfig.hooks.beforeUserDeleted?.(situationOf({ ...situation, user }));

  const tenantIds = (await tenantsOfTheirOwn(tx, userId)).filter((id) =>
    agreedTenantIds.includes(id),
  );
  await unlessReferenced(
    'Your workspace',
    tx.tenant.deleteMany({ where: { id: { in: tenantIds } } }),
  );
  // Only now, since deleting a large tenant takes seconds.
  await lockThose(false);
  await recordEvent(tx, { user, client }, 'account.deleted', { tenantIds });
  const [orphaned] = await tenantsThatNeed(tx, userId);
  if (orphaned) throw new Problem('last_admin', orphaned.why);
  await unlessReferenced('Your account', tx.membership.deleteMany({ where: { userId } }));

  await notify(tx, user, accountDeleted());
  await credentials().revokeAll(userId, { reason: 'account-deleted', by: { user, client } }, tx);
  await tx.invitation.deleteMany({ where: { email: user.email } });
  await unlessReferenced('Your account', tx.user.delete({ where: { id: userId } }));
}
