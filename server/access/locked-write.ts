import { type Transaction, transaction } from '../database/client';
import { isDeadlock } from '../database/faults';
import type { Once } from '../idempotency/once';
import { Problem } from '../problem';

type Terms<Held> = {
  /** Takes the locks, then checks the caller again, who may have lost a role during the wait. */
  hold(tx: Transaction): Promise<Held>;
  /** With it, a repeated request that passes `hold` gets the first answer, and writes nothing. */
  once?: Once;
  /** In milliseconds, for each try of work that may take longer than a request usually does. */
  timeout?: number;
};

const MAX_TRIES = 5;

/**
 * A transaction in which the caller's rights cannot change. After a deadlock it is rolled back, and
 * `hold` and `write` run again. So they must change nothing outside `tx`, not even a variable, and
 * must let a database error through as it is. Use `following` for what has to wait for the commit.
 */
export async function lockedWrite<Held, Result>(
  { hold, once = (_tx, write) => write(), timeout }: Terms<Held>,
  write: (tx: Transaction, held: Held) => Promise<Result>,
): Promise<Result> {
  const attempt = async (tx: Transaction): Promise<Result> => {
    const held = await hold(tx);
    return once(tx, () => write(tx, held));
  };
  for (let tries = 0; tries < MAX_TRIES; tries++) {
    try {
      return await transaction(attempt, { timeout });
    } catch (error) {
      if (!isDeadlock(error)) throw error;
    }
  }
  throw busy();
}

export function busy(): Problem {
  return new Problem(
    'conflict',
    'Others are changing the same records. Nothing was saved; try again.',
  );
}
