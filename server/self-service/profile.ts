import { z } from 'zod';
import type { FactorSummary } from '@/lib/auth/factors';
import type { Option } from '@/lib/auth/flow';
import { username } from '@/lib/auth/identifier';
import { type Profile, personName } from '@/lib/auth/user';
import { orBlank } from '@/lib/text';
import { type Account, loadAccount } from '../accounts/account';
import { recordEvent } from '../audit/events';
import type { Visitor } from '../caller';
import { policyFor } from '../config/policy';
import { db } from '../database/client';
import { isDuplicate } from '../database/faults';
import { countBackupCodes } from '../factors/backup-codes';
import { possibleChanges, summarizeFactors } from '../factors/factors';
import { transactionOnce } from '../idempotency/once';
import { notFound, Problem, parseInput } from '../problem';
import { countSubmission } from '../rate-limits/attempts';
import { requireVersion, type Seen, versionOf } from '../versions';

export type Security = {
  passwordSetAt: number | null;
  factors: FactorSummary[];
  backupCodesLeft: number;
  changes: Option[];
};

type Editable = Pick<Profile, 'name' | 'username'>;

export const profileChanges = z.strictObject({
  name: personName.optional(),
  username: orBlank(username),
});

export async function getProfile(caller: Visitor): Promise<Profile> {
  const {
    id,
    email,
    emailProvenAt,
    name,
    username: handle,
    phone,
    createdAt,
  } = await ownAccount(caller);
  return {
    id,
    email,
    name,
    username: handle,
    phone,
    isEmailProven: emailProvenAt !== null,
    createdAt: createdAt.getTime(),
  };
}

export async function getSecurity(caller: Visitor): Promise<Security> {
  const account = await ownAccount(caller);
  const mfa = await policyFor('mfa', { client: caller.client, user: account });
  return {
    passwordSetAt: account.passwordHash ? account.passwordSetAt.getTime() : null,
    factors: summarizeFactors(account, mfa),
    backupCodesLeft: await countBackupCodes(db(), account.id),
    changes: possibleChanges(account, mfa),
  };
}

/** Of the parts that `updateProfile` writes. */
export function profileVersion(profile: Editable): string {
  return versionOf(editablePart(profile));
}

export async function updateProfile(
  caller: Visitor,
  input: unknown,
  { version }: Seen = {},
): Promise<Profile> {
  await countSubmission(caller.client);
  const data = parseInput(profileChanges, input);
  try {
    await transactionOnce(caller, async (tx) => {
      const account = await loadAccount(tx, caller.user.id, { hold: true });
      if (!account) throw notFound('account');
      requireVersion(version, editablePart(account), 'your profile');
      await tx.user.update({ where: { id: caller.user.id }, data });
      await recordEvent(tx, caller, 'account.changed', { fields: Object.keys(data) });
    });
  } catch (error) {
    const taken = 'That username is taken.';
    throw isDuplicate(error)
      ? new Problem('conflict', taken, { errors: { username: taken } })
      : error;
  }
  return getProfile(caller);
}

function editablePart({ name, username: handle }: Editable): Editable {
  return { name, username: handle };
}

async function ownAccount({ user }: Visitor): Promise<Account> {
  const account = await loadAccount(db(), user.id);
  if (!account) throw notFound('account');
  return account;
}
