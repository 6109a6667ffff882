import { authConfig } from '@/auth.config';
import type { SignupValues } from '@/lib/auth/signup-fields';
import { recordEvent, type Source } from '../audit/events';
import { situationOf } from '../config/policy';
import type { Situation } from '../config/situation';
import type { Prisma } from '../database/generated/client';
import { product } from '../product/definition';

export type Profile = {
  email: string;
  name: string;
  username?: string;
  passwordHash: string | null;
  emailProvenAt?: Date;
  /** The answers to the product's signup fields, if they were asked. */
  signup?: SignupValues;
};

/** The new account's id, or null if another has the email or the username. `by` makes it for someone else. */
export async function createAccount(
  { signup = {}, ...profile }: Profile,
  situation: Situation,
  by?: Source,
): Promise<string | null> {
  const { tx, client, flow } = situation;
  const { email, name } = profile;
  const hasAnswers = Object.keys(signup).length > 0;
  const attributes = {
    ...(await authConfig.hooks.prepareUser?.({ email, name }, situation)),
    // Under one key, so that what users say of themselves is no attribute that a rule reads.
    ...(hasAnswers && { signup }),
  };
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
  const created = situationOf({ ...situation, user: { ...user, attributes } });
  if (hasAnswers) await product.signup.save?.(signup, created);
  await authConfig.hooks.onUserCreated?.(created);
  return user.id;
}
