import type { Need, Resource } from '@/lib/authz';
import type { Nested, Row, Select } from '../../database/models';
import type { Actor } from '../actor';
import { definitionOf } from '../catalog';
import { whereOf } from '../reach';

export function asRecord(type: string, row: Row): Resource {
  return { type, id: row.id, attributes: row };
}

/**
 * What checks on a row read: its attributes, and the related records that can change the answer.
 * `toLock` also takes those that could come to forbid the action.
 */
export function selectForChecks(
  actor: Actor,
  type: string,
  needs: readonly Need[],
  toLock = false,
): Select {
  const attributes = Object.keys(definitionOf(type).attributes ?? {});
  const related = needs.map(({ relation, resource, matters, canVeto, needs: inner }): Select => {
    const select = selectForChecks(actor, resource, inner, toLock);
    const isWhole = matters.kind === 'always' || (toLock && canVeto);
    // A residual only loads more.
    return {
      [relation]: isWhole ? { select } : { select, where: whereOf(actor, matters, () => {}) },
    };
  });
  return mergeSelects(selectNames(['id', ...attributes]), ...related);
}

export function selectNames(names: readonly string[]): Select {
  return Object.fromEntries(names.map((name) => [name, true]));
}

/** Prisma selects a relation once, so two readers of it get the rows and columns of both. */
export function mergeSelects(...selects: readonly Select[]): Select {
  const merged: Select = {};
  for (const [name, wanted] of selects.flatMap((select) => Object.entries(select))) {
    const known = merged[name];
    merged[name] =
      typeof known === 'object' && typeof wanted === 'object' ? mergeNested(known, wanted) : wanted;
  }
  return merged;
}

/** Without `take`, since a check must see every record that matters to it. */
function mergeNested(one: Nested, other: Nested): Nested {
  const orderBy = one.orderBy ?? other.orderBy;
  return {
    select: mergeSelects(one.select, other.select),
    ...(one.where && other.where && { where: { OR: [one.where, other.where] } }),
    ...(orderBy && { orderBy }),
  };
}
