import { authConfig } from '@/auth.config';
import { recordEvent } from '../audit/events';
import { situationOf } from '../config/policy';
import type { Situation } from '../config/types';
import type { Prisma } from '../database/generated/client';

export type Profile = {
  email: string;
  name: string;
  username?: string;
  passwordHash: string;
  emailProvenAt?: Date;
};

/** The new account's id, or null if another has the email or the username. */
export async function createAccount(
  profile: Profile,
  situation: Situation,
): Promise<string | null> {
  const { tx, client, flow } = situation;
  const { email, name } = profile;
  const attributes = (await authConfig.hooks.prepareUser?.({ email, name }, situation)) ?? {};
  const [user] = await tx.user.createManyAndReturn({
    data: { ...profile, attributes: attributes as Prisma.InputJsonObject },
    select: { id: true, email: true, name: true },
    skipDuplicates: true,
  });
  if (!user) return null;

  await recordEvent(tx, { user, client }, 'account.created', { flow });
  await authConfig.hooks.onUserCreated?.(
    situationOf({ ...situation, user: { ...user, attributes } }),
  );
  return user.id;
}
