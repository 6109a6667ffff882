import { recordEvent } from '../audit/events';
import type { Client } from '../client';
import { db } from '../database/client';
import { guess } from './attempts';
import { hashPassword, isOutdated, verifyPassword } from './passwords';

/** The id of the account that the password proves. Known and unknown accounts do the same work. */
export async function provePassword(
  identifier: string,
  password: string,
  client: Client,
): Promise<string | null> {
  const user = await db().user.findUnique({
    where: { email: identifier },
    select: { id: true, passwordHash: true },
  });
  const stored = user?.passwordHash ?? null;
  const account = user ? `user:${user.id}` : `unknown:${identifier}`;
  const isRight = await guess(account, () => verifyPassword(stored, password));

  if (!isRight || !user || !stored) {
    await recordEvent(db(), { client }, 'sign-in.failed', { userId: user?.id ?? null });
    return null;
  }
  if (isOutdated(stored)) {
    // Conditional, so that it cannot undo a password change made meanwhile.
    await db().user.updateMany({
      where: { id: user.id, passwordHash: stored },
      data: { passwordHash: await hashPassword(password) },
    });
  }
  return user.id;
}
