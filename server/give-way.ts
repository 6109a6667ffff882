import { setImmediate } from 'node:timers/promises';
import pLimit from 'p-limit';
import { singleton } from './singleton';

const SLICE_MS = 2;

const turns = singleton('give-way', () => ({ line: pLimit(1), sliceEndsAt: 0 }));

/**
 * Await it between the steps of long work. All such work together gets one short slice of each turn
 * of the event loop, so another request waits for that slice, however many are at it.
 */
export async function giveWay(): Promise<void> {
  const state = turns();
  if (performance.now() < state.sliceEndsAt) return;
  await state.line(() => setImmediate());
  state.sliceEndsAt = performance.now() + SLICE_MS;
}

/** `map` that gives way. */
export async function mapInTurns<Item, Result>(
  items: Iterable<Item>,
  change: (item: Item, index: number) => Result,
): Promise<Result[]> {
  const results: Result[] = [];
  for (const item of items) {
    // Looked at here, since a promise for each item would cost more than most changes do.
    if (performance.now() >= turns().sliceEndsAt) await giveWay();
    results.push(change(item, results.length));
  }
  return results;
}
