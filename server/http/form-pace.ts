import type { IncomingHttpHeaders } from 'node:http';
import { setTimeout as sleep } from 'node:timers/promises';
import { LRUCache } from 'lru-cache';
import { networkOf } from '../accounts/attempts';
import { Problem } from '../problem';

// Next unpacks a server action's arguments before any check of ours, for anyone, and a megabyte of
// them can take a third of a second. So large forms from one address are spaced out by their size.

const FREE_BYTES = 8 * 1024;
const BYTES_A_SECOND = 256 * 1024;
const MAX_WAIT_MS = 20_000;

/** By network, when its next large form may go. */
const freeAt = new LRUCache<string, number>({ max: 10_000 });

/** Waits for the form's turn, or gives the refusal. A first one never waits. */
export async function paceForm(
  headers: IncomingHttpHeaders,
  address: string | null,
  bytes: number,
): Promise<Problem | null> {
  if (bytes <= FREE_BYTES || !couldBeAction(headers)) return null;
  const [network, now] = [networkOf({ address, userAgent: null }), performance.now()];
  const waitMs = Math.max(0, (freeAt.get(network) ?? 0) - now);
  if (waitMs > MAX_WAIT_MS) {
    const message = 'Too many large forms came from your address. Try again in a moment.';
    return new Problem('too_many_requests', message, { retryAfter: Math.ceil(waitMs / 1000) });
  }
  freeAt.set(network, now + waitMs + (1000 * bytes) / BYTES_A_SECOND);
  if (waitMs > 0) await sleep(waitMs);
  return null;
}

function couldBeAction(headers: IncomingHttpHeaders): boolean {
  return 'next-action' in headers || /form-(data|urlencoded)/i.test(headers['content-type'] ?? '');
}
