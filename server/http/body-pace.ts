import { setTimeout as sleep } from 'node:timers/promises';
import { LRUCache } from 'lru-cache';
import { Problem } from '../problem';
import { networkOf } from '../rate-limits/attempts';

// Some bodies cost us work before we know who sent them. Next unpacks a server action's arguments
// ahead of any check, which can take a third of a second, and a refused body has to be drained.

const FREE_BYTES = 8 * 1024;
const BYTES_A_SECOND = 256 * 1024;
const MAX_WAIT_MS = 20_000;

/** By network, when its next large body may go. */
const freeAt = new LRUCache<string, number>({ max: 10_000 });

/** Spaces out one address's large bodies by their size. The first never waits, and a flood is refused. */
export async function paceBody(address: string | null, bytes: number): Promise<Problem | null> {
  if (bytes <= FREE_BYTES) return null;
  const [network, now] = [networkOf({ address, userAgent: null }), performance.now()];
  const waitMs = Math.max(0, (freeAt.get(network) ?? 0) - now);
  if (waitMs > MAX_WAIT_MS) {
    const message = 'Too many large requests came from your address. Try again in a moment.';
    return new Problem('too_many_requests', message, { retryAfter: Math.ceil(waitMs / 1000) });
  }
  freeAt.set(network, now + waitMs + (1000 * bytes) / BYTES_A_SECOND);
  if (waitMs > 0) await sleep(waitMs);
  return null;
}
