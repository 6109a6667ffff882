import { db } from '../database/client';
import { attempt, type Guesser, type Target } from './lockout';
import { hashPassword, isOutdated, verifyPassword } from './passwords';

/** Known and unknown accounts do the same work. */
export async function provePassword(
  target: Target,
  password: string,
  guesser: Guesser,
): Promise<boolean> {
  const stored = 'id' in target ? target.passwordHash : null;
  const isRight = await attempt(target, guesser, () => verifyPassword(stored, password), {
    isPassword: true,
  });

  if (isRight && 'id' in target && stored && isOutdated(stored)) {
    // Conditional, so that it cannot undo a password change made meanwhile.
    await db().user.updateMany({
      where: { id: target.id, passwordHash: stored },
      data: { passwordHash: await hashPassword(password) },
    });
  }
  return isRight;
}
