import type { Hop, Route } from '../catalog';
import type { Facts } from '../conditions/facts';
import type { Traversal, Tree } from '../conditions/tree';
import { FilterError } from '../errors';
import { LIMITS } from '../limits';
import type { Plan, Step } from './filter';
import { stepOf } from './pairs';
import { asPlan, Reduction } from './plan';
import { negate, or, type Part } from './simplify';

/** A relation that a check reads. It reads every declared attribute of the records that it gets. */
export type Need = Step & {
  /** Of a to-many relation, the records that can change the answer. The others may be left out. */
  matters: Plan;
  /** One more record could turn an allow into a deny. */
  canVeto: boolean;
  needs: Need[];
};

/** One reading of a relation: the records that it looks for, and what it reads beyond them. */
type Reading = { hop: Hop; matters: Part; canVeto: boolean; beyond: Source };

type Source = Tree | { hops: readonly Hop[] };

/** @throws {FilterError} when roles pass along so many relations that no query should load them. */
export function needsOf(trees: readonly Tree[], facts: Facts): Need[] {
  const reduction = new Reduction(facts);
  let count = 0;

  function collect(sources: readonly Source[]): Need[] {
    const readings = [...new Set(sources)].flatMap(readingsIn);
    const hops = new Map(readings.map(({ hop }) => [hop.name, hop]));
    return [...hops.values()].map((hop) => {
      if (++count > LIMITS.filterSize) throw new FilterError(`over ${LIMITS.filterSize} relations`);
      const same = readings.filter((reading) => reading.hop.name === hop.name);
      const isMany = hop.relation.cardinality === 'many';
      return {
        ...stepOf(hop),
        matters: asPlan(
          !isMany || or(same.map(({ matters }) => matters)),
          hop.relation.resource,
          facts,
        ),
        canVeto: isMany && same.some(({ canVeto }) => canVeto),
        needs: collect(same.map(({ beyond }) => beyond)),
      };
    });
  }

  function readingsIn(source: Source): Reading[] {
    if (typeof source === 'boolean') return [];
    if ('hops' in source) return whole(source.hops);
    if ('all' in source) return source.all.flatMap(readingsIn);
    if ('any' in source) return source.any.flatMap(readingsIn);
    if ('hop' in source) return [lookingFor(source)];
    if (!('operator' in source)) return [];
    const traversal = reduction.peel(source);
    return traversal
      ? [lookingFor(traversal)]
      : [source.left.route, source.right.route].map(hopsOf).flatMap(whole);
  }

  /** "Some" is settled by a record for which the tree holds, and "every" by one for which it fails. */
  function lookingFor(traversal: Traversal): Reading {
    const { hop, tree, expect } = traversal;
    const holding = hop.relation.cardinality === 'one' || reduction.beyond(traversal);
    return { hop, matters: expect ? holding : negate(holding), canVeto: !expect, beyond: tree };
  }

  return collect(trees);
}

function hopsOf(route: Route | undefined): Hop[] {
  return route ? [route.hops, route.list ?? []].flat() : [];
}

function whole([hop, ...hops]: readonly Hop[]): Reading[] {
  return hop ? [{ hop, matters: true, canVeto: true, beyond: { hops } }] : [];
}
