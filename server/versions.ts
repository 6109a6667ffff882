import { inKeyOrder } from '@/lib/collections';
import { hashToken } from './crypto/tokens';
import { Problem } from './problem';

/** What a write started from. Without a `version`, it replaces whatever is there. */
export type Seen = { version?: string };

/**
 * Names what someone was shown. It needs no column, and since it is made from nothing else, it tells
 * them nothing of what is hidden. The order of keys does not count.
 */
export function versionOf(shown: unknown): string {
  const text = JSON.stringify(shown ?? null, (key, part: unknown) =>
    typeof part === 'bigint' ? String(part) : inKeyOrder(key, part),
  );
  return hashToken(text).slice(0, 16);
}

/**
 * Call it under the write's lock, with what the writer would be shown now.
 *
 * @example
 * requireVersion(version, { name: tenant.name }, 'this workspace');
 */
export function requireVersion(version: string | undefined, shown: unknown, what: string): void {
  if (version !== undefined && version !== versionOf(shown)) throw stale(what);
}

export function stale(what: string): Problem {
  return new Problem('stale', `Someone changed ${what} in the meantime. Nothing was saved.`);
}
