import type { Need } from '@/lib/authz';
import type { Row } from '../../database/models';

/**
 * A written row must not vouch for itself, as a new membership would that makes its author the lead
 * who may add members. This gives the written rows as they would be had they not newly joined any
 * relation that their own check reads.
 */
export function withoutSelfGrant(
  type: string,
  needs: readonly Need[],
  before: readonly Row[],
  after: readonly Row[],
): Row[] {
  const written = new Set(after.map(({ id }) => id));
  const links = new Set<string>();

  function prune(row: Row, inner: readonly Need[], keeps: (link: string) => unknown): Row {
    const pruned = { ...row };
    for (const { relation, resource, cardinality, key, needs: beyond } of inner) {
      const isKept = ({ id }: Row): unknown =>
        key !== undefined ||
        resource !== type ||
        !written.has(id) ||
        keeps(JSON.stringify([row.id, relation, id]));
      const related = ([pruned[relation] ?? []].flat() as Row[])
        .filter(isKept)
        .map((one) => prune(one, beyond, keeps));
      pruned[relation] = cardinality === 'many' ? related : (related[0] ?? null);
    }
    return pruned;
  }

  for (const row of before) prune(row, needs, (link) => links.add(link));
  return after.map((row) => prune(row, needs, (link) => links.has(link)));
}
