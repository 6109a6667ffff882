import { setTimeout as sleep } from 'node:timers/promises';
import type { Transaction } from './client';
import { isDeadlock, isLockTimeout } from './faults';

/** How long each try may wait for a lock. With the pauses between, they take about half a minute. */
const TRIES_MS = [50, 50, 100, 100, 200, 200, ...Array<number>(14).fill(400)];

/** If `work` fails, what it wrote is undone and the locks that it took are free. `tx` goes on. */
export async function undoingOnError<Result>(
  tx: Transaction,
  work: () => Promise<Result>,
): Promise<Result> {
  await tx.$executeRaw`SAVEPOINT undoing`;
  try {
    const result = await work();
    await tx.$executeRaw`RELEASE SAVEPOINT undoing`;
    return result;
  } catch (error) {
    // If this fails too, so has the transaction, and the first error says why.
    await tx.$executeRaw`ROLLBACK TO SAVEPOINT undoing`
      .then(() => tx.$executeRaw`RELEASE SAVEPOINT undoing`)
      .catch(() => {});
    throw error;
  }
}

/**
 * For taking the locks of several tenants. Whoever waits for one lock keeps others waiting behind
 * it, and for the locks that it has. So this gives them all up after a moment, and tries again.
 */
export async function steppingAside<Result>(
  tx: Transaction,
  takeLocks: () => Promise<Result>,
): Promise<Result> {
  const [usual] = await tx.$queryRaw<{ lock_timeout: string }[]>`SHOW lock_timeout`;
  const waitFor = (limit: string): Promise<unknown> =>
    tx.$executeRaw`SELECT set_config('lock_timeout', ${limit}, true)`;
  const tryFor = (ms: number): Promise<Result> =>
    undoingOnError(tx, async () => {
      await waitFor(String(ms));
      const result = await takeLocks();
      await waitFor(usual?.lock_timeout ?? '0');
      return result;
    });

  for (const ms of TRIES_MS.slice(0, -1)) {
    try {
      return await tryFor(ms);
    } catch (error) {
      if (!isLockTimeout(error) && !isDeadlock(error)) throw error;
      await sleep(4 * ms);
    }
  }
  return tryFor(Math.max(...TRIES_MS));
}
