import { authConfig } from '@/auth.config';
import { recordEvent, type Source } from '../audit/events';
import { situationOf } from '../config/policy';
import type { Situation } from '../config/situation';
import type { Prisma } from '../database/generated/client';

export type Profile = {
  email: string;
  name: string;
  username?: string;
  passwordHash: string | null;
  emailProvenAt?: Date;
};

/** The new account's id, or null if another has the email or the username. `by` makes it for someone else. */
export async function createAccount(
  profile: Profile,
  situation: Situation,
  by?: Source,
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

  await recordEvent(tx, by ?? { user, client }, 'account.created', {
    flow,
    ...(by && { userId: user.id }),
  });
  await authConfig.hooks.onUserCreated?.(
    situationOf({ ...situation, user: { ...user, attributes } }),
  );
  return user.id;
}
