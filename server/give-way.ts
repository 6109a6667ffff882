import { performance } from 'node:perf_hooks';
import { setImmediate, setTimeout as sleep } from 'node:timers/promises';
import pLimit from 'p-limit';
import { currentOwner } from './database/pool';
import { oneAtATime } from './one-at-a-time';
import { singleton } from './singleton';

const SLICE_MS = 2;

/** So that long work still moves on an instance that is always busy. */
const MAX_REST_MS = 25;

/** Someone who came this recently is likely to be back. */
const COMPANY_MS = 1000;

type Visit = { owner?: string; at: number };

const turns = singleton('give-way', () => ({
  all: pLimit(1),
  byOwner: new Map<string, Promise<unknown>>(),
  sliceEndsAt: 0,
  busyMs: 0,
  /** The latest two owners, newest first. */
  visits: [] as Visit[],
}));

/** For each request, so that long work knows whether it has the instance to itself. */
export function noteVisit(owner: string): void {
  const state = turns();
  const other = state.visits.find((visit) => visit.owner !== owner);
  state.visits = [{ owner, at: performance.now() }, ...(other ? [other] : [])];
}

/**
 * Await it between the steps of long work. Such work goes on one short slice at a time, tenant by
 * tenant, and while others are about it leaves the event loop free for half of the time.
 */
export async function giveWay(): Promise<void> {
  const [state, owner] = [turns(), currentOwner()];
  if (performance.now() < state.sliceEndsAt) return;
  await oneAtATime(state.byOwner, owner ?? '', () => state.all(() => rest(owner)));
}

/** `map` that gives way once it has taken long. */
export async function mapInTurns<Item, Result>(
  items: Iterable<Item>,
  change: (item: Item, index: number) => Result,
): Promise<Result[]> {
  const results: Result[] = [];
  let since = performance.now();
  for (const item of items) {
    if (performance.now() - since > SLICE_MS) {
      await giveWay();
      since = performance.now();
    }
    results.push(change(item, results.length));
  }
  return results;
}

async function rest(owner: string | undefined): Promise<void> {
  const state = turns();
  // After the slice that is running now, so that its time is counted.
  await setImmediate();
  const other = state.visits.find((visit) => visit.owner !== owner);
  const busyMs = performance.eventLoopUtilization().active;
  if (other && performance.now() - other.at < COMPANY_MS)
    await sleep(Math.min(busyMs - state.busyMs, MAX_REST_MS));
  state.busyMs = busyMs;
  state.sliceEndsAt = performance.now() + SLICE_MS;
}
