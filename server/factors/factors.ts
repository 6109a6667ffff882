import {
  FACTOR_KINDS,
  type FactorKind,
  type FactorSummary,
  METHOD_NAMES,
} from '@/lib/auth/factors';
import type { Option } from '@/lib/auth/flow';
import type { Policy } from '@/lib/auth/policy';
import { type Account, restamp, type StoredFactor } from '../accounts/account';
import { forgetDevices } from '../accounts/devices';
import { notify } from '../accounts/notify';
import { recordEvent } from '../audit/events';
import type { Client } from '../client';
import type { Transaction } from '../database/client';
import type { Prisma } from '../database/generated/client';
import { canText } from '../delivery/channels';
import { factorsChanged } from '../delivery/letters';

export type NewFactor = Omit<Prisma.FactorCreateManyInput, 'userId'>;

type Mfa = Policy['mfa'];

const MAX_PASSKEYS = 10;

export function allowedKinds({ kinds }: Mfa): FactorKind[] {
  return FACTOR_KINDS.filter((kind) => kinds.includes(kind) && (kind !== 'sms' || canText()));
}

export function allowedFactors({ factors }: Account, mfa: Mfa): StoredFactor[] {
  return factors.filter(({ kind }) => allowedKinds(mfa).includes(kind));
}

/** All that the user may do to their factors. A `value` is `add:{kind}`, `remove:{id}` or `backup-codes`. */
export function possibleChanges(account: Account, mfa: Mfa): Option[] {
  const { factors } = account;
  const additions = allowedKinds(mfa).flatMap((kind) => {
    const count = factors.filter((factor) => factor.kind === kind).length;
    const isReplacing = kind !== 'passkey' && count > 0;
    if (count >= MAX_PASSKEYS || (isReplacing && mfa.locked.includes(kind))) return [];
    return [
      { value: `add:${kind}`, label: `${isReplacing ? 'Change' : 'Add'}: ${METHOD_NAMES[kind]}` },
    ];
  });

  const allowed = allowedFactors(account, mfa);
  const isNeeded = (factor: StoredFactor): boolean =>
    mfa.isRequired &&
    allowed.every((other) => other === factor) &&
    (allowed.length > 0 || factors.length === 1);
  const removals = factors
    .filter((factor) => !mfa.locked.includes(factor.kind) && !isNeeded(factor))
    .map(({ id, kind, label }) => ({
      value: `remove:${id}`,
      label: `Remove: ${METHOD_NAMES[kind]}`,
      detail: label,
    }));

  const codes =
    factors.length > 0 ? [{ value: 'backup-codes', label: 'Make new backup codes' }] : [];
  return [...additions, ...removals, ...codes];
}

/** It takes the place of one of its kind, unless it is a passkey. Gives the account's new stamp. */
export async function addFactor(
  tx: Transaction,
  account: Account,
  factor: NewFactor,
  client: Client,
): Promise<number> {
  const { kind } = factor;
  const replaced =
    kind === 'passkey'
      ? 0
      : (await tx.factor.deleteMany({ where: { userId: account.id, kind } })).count;
  const { id } = await tx.factor.create({ data: { ...factor, userId: account.id } });
  // Trust was earned with the factor that is gone.
  if (replaced > 0) await forgetDevices(tx, account.id, 'trusted');

  await recordEvent(tx, { user: account, client }, 'factor.added', { factorId: id, kind });
  await notify(
    tx,
    account,
    factorsChanged(`${METHOD_NAMES[kind]} was ${replaced > 0 ? 'changed' : 'added'}`, client),
  );
  return restamp(tx, account.id);
}

/** Gives the account's new stamp. */
export async function removeFactor(
  tx: Transaction,
  account: Account,
  { id, kind }: StoredFactor,
  client: Client,
): Promise<number> {
  await tx.factor.delete({ where: { id, userId: account.id } });
  if (account.factors.length === 1)
    await tx.backupCode.deleteMany({ where: { userId: account.id } });
  await forgetDevices(tx, account.id, 'trusted');

  await recordEvent(tx, { user: account, client }, 'factor.removed', { factorId: id, kind });
  await notify(tx, account, factorsChanged(`${METHOD_NAMES[kind]} was removed`, client));
  return restamp(tx, account.id);
}

export function summarizeFactors({ factors }: Account, { locked }: Mfa): FactorSummary[] {
  return factors.map(({ id, kind, label, createdAt, lastUsedAt }) => ({
    ...{ id, kind, label, isLocked: locked.includes(kind) },
    createdAt: Date.parse(createdAt),
    lastUsedAt: lastUsedAt === null ? null : Date.parse(lastUsedAt),
  }));
}
