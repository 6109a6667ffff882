import { allOf, counted } from '@/lib/text';
import type { Transaction } from '../database/client';
import type { Letter } from '../delivery/message';
import type { Account } from './account';

/** The ways into the account that whoever made it may hold, in words. */
export async function waysIn(
  tx: Transaction,
  { id, passwordHash, phone }: Account,
): Promise<string[]> {
  const { _count: held } = await tx.user.findUniqueOrThrow({
    where: { id },
    select: { _count: { select: { apiKeys: true, identities: true, grants: true } } },
  });
  return [
    passwordHash && 'the password',
    phone && 'the phone number',
    held.apiKeys > 0 && counted(held.apiKeys, 'API key'),
    held.identities > 0 && counted(held.identities, 'linked provider'),
    held.grants > 0 && counted(held.grants, 'connected app'),
  ].filter((way) => typeof way === 'string');
}

/** Without a factor, nothing shows that whoever reads an unconfirmed address also made its account. */
export function mayBeAStrangers({ emailProvenAt, factors }: Account): boolean {
  return !emailProvenAt && factors.length === 0;
}

/** What a code or link that went to `address` will cost the account, and how to avoid that. */
export async function warningOfClaim(
  tx: Transaction,
  account: Account | null,
  address: string | undefined,
): Promise<string | undefined> {
  if (!account || account.email !== address || !mayBeAStrangers(account)) return undefined;
  const ways = await waysIn(tx, account);
  if (ways.length === 0) return undefined;
  return `Nobody has confirmed this address yet, so someone else may have made its account. Going on removes ${allOf(ways)}. If you made it and want to keep all that, sign in as you usually do, and confirm the address on your profile first.`;
}

/** For a letter whose code or link signs in. Only whoever reads the inbox learns anything from it. */
export function withWarning(letter: Letter, warning: string | undefined): Letter {
  return warning ? { ...letter, opening: `${warning} ${letter.opening}` } : letter;
}
