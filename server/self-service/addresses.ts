import { isPossiblePhoneNumber, parsePhoneNumberWithError } from 'libphonenumber-js';
import { z } from 'zod';
import type { Channel } from '@/lib/auth/factors';
import { email, normalized } from '@/lib/auth/identifier';
import { type Account, restamp } from '../accounts/account';
import { notify } from '../accounts/notify';
import { recordEvent } from '../audit/events';
import type { Client } from '../client';
import { policyFor } from '../config/policy';
import type { Transaction } from '../database/client';
import { isDuplicate } from '../database/faults';
import { emailChanged, phoneChanged } from '../delivery/letters';
import { addFactor } from '../factors/factors';
import { keepingTheirTenants } from '../tenants/last-admin';

const PHONE = 'Enter the number with its country code, such as +1 202 555 0100.';

const phone = normalized('Phone').pipe(
  z
    .string()
    .refine((number) => /^\+\d+$/.test(number) && isPossiblePhoneNumber(number), PHONE)
    .transform((number) => String(parsePhoneNumberWithError(number).number)),
);

export const ADDRESSES: Record<Channel, z.ZodType<string>> = { email, sms: phone };

/** For an address that has been proved. Gives the new stamp, or null if another account has it. */
export async function setAddress(
  tx: Transaction,
  account: Account,
  to: [Channel, string],
  client: Client,
): Promise<number | null> {
  // Or a broken constraint would end the whole transaction.
  await tx.$executeRaw`SAVEPOINT address`;
  return changeAddress(tx, account, to, client).catch(async (error: unknown) => {
    if (!isDuplicate(error)) throw error;
    await tx.$executeRaw`ROLLBACK TO address`;
    return null;
  });
}

async function changeAddress(
  tx: Transaction,
  account: Account,
  [channel, address]: [Channel, string],
  client: Client,
): Promise<number> {
  const where = channel === 'email' ? { email: address } : { phone: address };
  const before = channel === 'email' ? account.email : account.phone;
  if (before !== address) {
    await recordEvent(tx, { user: account, client }, 'address.changed', { channel });
    await notify(
      tx,
      account,
      channel === 'email' ? emailChanged(address, client) : phoneChanged(client),
    );
    await moveFactor(tx, account, { kind: channel, from: before, to: address }, client);
  }
  if (channel === 'sms') return restamp(tx, account.id, where);
  // A tenant may not admit the new domain.
  return keepingTheirTenants(tx, account.id, () =>
    restamp(tx, account.id, { ...where, emailProvenAt: new Date() }),
  );
}

/** Or codes would go on reaching whoever has the old address now. One at another address stays. */
async function moveFactor(
  tx: Transaction,
  account: Account,
  { kind, from, to }: { kind: Channel; from: string | null; to: string },
  client: Client,
): Promise<void> {
  if (!account.factors.some((factor) => factor.kind === kind && factor.label === from)) return;
  const { locked } = await policyFor('mfa', { tx, client, user: account });
  if (!locked.includes(kind)) await addFactor(tx, account, { kind, label: to }, client);
}

export async function removePhone(
  tx: Transaction,
  account: Account,
  client: Client,
): Promise<number> {
  await recordEvent(tx, { user: account, client }, 'address.changed', { channel: 'sms' });
  await notify(tx, account, phoneChanged(client));
  return restamp(tx, account.id, { phone: null });
}

/** A message that was sent to `address` has been read. */
export async function noteProvenInbox(tx: Transaction, id: string, address: string): Promise<void> {
  await tx.user.updateMany({
    where: { id, email: address, emailProvenAt: null },
    data: { emailProvenAt: new Date() },
  });
}
