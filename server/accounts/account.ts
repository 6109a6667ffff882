import { kindOf } from '@/lib/auth/identifier';
import type { Visit } from '@/lib/auth/travel';
import type { Attributes } from '@/lib/authz';
import type { Transaction } from '../database/client';
import type { Factor, Prisma, User } from '../database/generated/client';

/** A user with their secrets. None of it leaves the server but by a listed field. */
export type Account = Omit<User, 'attributes' | 'lastVisit'> & {
  attributes: Attributes;
  lastVisit: Visit | null;
  factors: Factor[];
  /** That a reuse of a token waits to be explained. */
  reuseNotice: { isTold: boolean } | null;
};

export function loadAccount(tx: Transaction, id: string): Promise<Account | null> {
  return find(tx, { id });
}

/** By email, username or phone, once normalised. */
export function findAccount(tx: Transaction, identifier: string): Promise<Account | null> {
  const where = {
    email: { email: identifier },
    phone: { phone: identifier },
    username: { username: identifier },
  };
  return find(tx, where[kindOf(identifier)]);
}

/** Until `tx` ends, no other flow moves on this account. */
export async function holdAccount(tx: Transaction, id: string): Promise<void> {
  await tx.$executeRaw`SELECT FROM "User" WHERE id = ${id} FOR NO KEY UPDATE`;
}

/**
 * For a change to how the account is signed in to. It voids every flow that is under way and every
 * link, since they rest on what was true before. Gives the new stamp.
 */
export async function restamp(
  tx: Transaction,
  id: string,
  data: Prisma.UserUpdateInput = {},
): Promise<number> {
  const { stamp } = await tx.user.update({
    where: { id },
    data: { ...data, stamp: { increment: 1 } },
  });
  await tx.link.deleteMany({ where: { userId: id } });
  return stamp;
}

/** The address that someone has shown to be theirs, if there is one. */
export function provenInbox({ email, emailProvenAt, factors }: Account): string | undefined {
  return emailProvenAt ? email : factors.find(({ kind }) => kind === 'email')?.label;
}

async function find(tx: Transaction, where: Prisma.UserWhereUniqueInput): Promise<Account | null> {
  const include = {
    factors: { orderBy: { id: 'asc' } },
    reuseNotice: { select: { isTold: true } },
  } as const;
  return (await tx.user.findUnique({ where, include })) as Account | null;
}
