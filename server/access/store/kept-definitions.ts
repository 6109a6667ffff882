import { LRUCache } from 'lru-cache';
import type { Stored } from '@/lib/authz';
import { remember } from '@/lib/collections';
import { db, type Transaction } from '../../database/client';
import { singleton } from '../../singleton';
import { parseRow, type Row, toStored } from './definitions';

// Pages and routes are bundled apart, each with an engine. Both get the same objects from here, and
// after a change all get the objects that they had, but for the rows that changed.

const kept = singleton('kept-definitions', () => ({
  /** By tenant. Weakly, since the engines decide what is worth its memory. */
  latest: new LRUCache<string, { versions: string; stored: WeakRef<Stored> }>({ max: 2000 }),
  coming: new Map<string, Promise<Stored>>(),
  digests: new WeakMap<object, string>(),
}));

export async function definitionsToKeep(
  tx: Transaction,
  slug: string | undefined,
  versions: string,
): Promise<Stored> {
  const [{ latest, coming }, key] = [kept(), slug ?? '*'];
  const current = (): Stored | undefined =>
    latest.get(key)?.versions === versions ? latest.get(key)?.stored.deref() : undefined;
  const load = async (): Promise<Stored> => {
    const read = await readChanged(tx, slug, latest.get(key)?.stored.deref());
    const stored = current() ?? Object.freeze(read);
    latest.set(key, { versions, stored: new WeakRef(stored) });
    return stored;
  };
  const loadTogether = (): Promise<Stored> =>
    remember(coming, key + versions, () => load().finally(() => coming.delete(key + versions)));
  // A transaction would wait with its connection in hand, perhaps for a read that needs one.
  return current() ?? (tx === db() ? loadTogether() : load());
}

async function readChanged(
  tx: Transaction,
  slug: string | undefined,
  { roles, policies, catalog = {} }: Stored = { roles: [], policies: [] },
): Promise<Stored> {
  const { digests } = kept();
  const earlier = new Map([...roles, ...policies, catalog].map((one) => [digests.get(one), one]));
  const known = [...earlier.keys()].filter((digest) => digest !== undefined);
  // OFFSET keeps the planner from working the digest out twice.
  const rows = await tx.$queryRaw<(Row & { digest: string })[]>`
    SELECT id, kind::text, "tenantSlug", digest,
      CASE WHEN digest = ANY(${known}::text[]) THEN '' ELSE body END AS body
    FROM "PolicyDefinition", LATERAL (
      SELECT concat("tenantSlug", ' ', kind, ' ', sha256(convert_to(body, 'UTF8'))) AS digest OFFSET 0
    ) hashed
    WHERE "tenantSlug" IS NULL OR "tenantSlug" = ${slug ?? null}`;
  return toStored(rows, (row) => {
    const definition = earlier.get(row.digest) ?? parseRow(row);
    digests.set(definition, row.digest);
    return definition;
  });
}
