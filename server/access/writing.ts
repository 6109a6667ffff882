import { type Transaction, transaction } from '../database/client';
import { isDeadlock } from '../database/faults';
import { Problem } from '../problem';
import type { Actor } from './actor';
import { enterTenant } from './enter';
import { holdAccess } from './store/locks';

/** The actor as they are now, and will stay until `tx` ends. */
export type Work = { actor: Actor; tx: Transaction };

const MAX_TRIES = 5;

/** A transaction in which the actor's roles cannot change. A deadlock is tried again. */
export async function writing<Result>(
  given: Actor,
  write: (work: Work) => Promise<Result>,
): Promise<Result> {
  for (let tries = 0; tries < MAX_TRIES; tries++) {
    try {
      return await transaction(async (tx) => {
        await holdAccess(tx, given.tenant.slug, given.user.id);
        return write({ actor: await enterTenant(given, given.tenant.slug, tx), tx });
      });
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
