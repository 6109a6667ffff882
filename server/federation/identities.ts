import type { LinkedIdentity } from '@/lib/auth/user';
import { capitalized } from '@/lib/text';
import type { Account } from '../accounts/account';
import { notify } from '../accounts/notify';
import { recordEvent } from '../audit/events';
import { requireUnconfined, type Visitor } from '../caller';
import type { Client } from '../client';
import { db, type Transaction } from '../database/client';
import type { Identity } from '../database/generated/client';
import { providersChanged } from '../delivery/letters';
import { Problem } from '../problem';
import { type Arrival, OF_TENANT } from './provider';
import { nameOfIssuer, platformProviders } from './providers';
import { endSessionsOf } from './sessions';

const MAX_PER_ACCOUNT = 100;

export type Linked = LinkedIdentity & Pick<Identity, 'issuer' | 'providerId'>;

/** A tenant's issuer has identities of its own, even where it is also one of the platform's. */
export function findIdentity(
  tx: Transaction,
  { issuer, subject, tenant }: Arrival,
): Promise<Identity | null> {
  return tx.identity.findFirst({ where: { issuer, subject, tenantId: tenant?.id ?? null } });
}

export async function listIdentities(caller: Visitor): Promise<Linked[]> {
  requireUnconfined(caller);
  return identitiesOf(db(), caller.user.id);
}

export async function identitiesOf(tx: Transaction, userId: string): Promise<Linked[]> {
  const rows = await tx.identity.findMany({
    where: { userId },
    include: { tenantIssuer: { select: { tenant: { select: { name: true } } } } },
    orderBy: { id: 'asc' },
  });
  return rows.map(({ id, issuer, providerId, label, createdAt, lastUsedAt, tenantIssuer }) => {
    const provider = platformProviders().find((one) => one.id === providerId);
    return {
      ...{ id, issuer, providerId, label, opensAccount: provider !== undefined },
      name: capitalized(
        tenantIssuer ? nameOfIssuer(tenantIssuer.tenant) : (provider?.name ?? providerId),
      ),
      ...{ createdAt: createdAt.getTime(), lastUsedAt: lastUsedAt?.getTime() ?? null },
    };
  });
}

/** False if an account has it already. The caller holds the account. */
export async function link(
  tx: Transaction,
  user: Account,
  { providerId, providerName, issuer, subject, tenant, email, name }: Arrival,
  { client, id }: { client: Client; id?: string },
): Promise<boolean> {
  if ((await tx.identity.count({ where: { userId: user.id } })) >= MAX_PER_ACCOUNT)
    throw new Problem(
      'conflict',
      `An account has at most ${MAX_PER_ACCOUNT} providers. Unlink one first.`,
    );
  const label = email ?? name ?? '';
  const [made] = await tx.identity.createManyAndReturn({
    data: { id, userId: user.id, tenantId: tenant?.id, providerId, issuer, subject, label },
    skipDuplicates: true,
  });
  if (!made) return false;

  const shown = capitalized(providerName);
  await recordEvent(tx, { user, client }, 'identity.linked', {
    identityId: made.id,
    name: shown,
    issuer,
  });
  // For a new account it is no news.
  if (user.firstSignInAt || user.passwordHash)
    await notify(tx, user, providersChanged(`${shown} can now sign you in`, client));
  return true;
}

/** It ends the sessions that the identity began, but for `except`, whose user has just passed a step-up. */
export async function unlink(
  tx: Transaction,
  user: Account,
  { id, name, issuer, providerId }: Linked,
  client: Client,
  except?: string,
): Promise<void> {
  if (!providerId.startsWith(OF_TENANT))
    await endSessionsOf(tx, { id, userId: user.id }, { by: { user, client }, except });
  await tx.identity.deleteMany({ where: { id, userId: user.id } });
  await recordEvent(tx, { user, client }, 'identity.unlinked', { identityId: id, name, issuer });
  await notify(tx, user, providersChanged(`${name} can no longer sign you in`, client));
}
