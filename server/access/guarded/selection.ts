import type { Need, Resource, Rights } from '@/lib/authz';
import type { Nested, Row, Select } from '../../database/models';
import type { Actor } from '../actor';
import { definitionOf } from '../catalog';
import { whereOf } from '../reach';
import type { Shape } from './shape';

export function asRecord(type: string, row: Row): Resource {
  return { type, id: row.id, attributes: row };
}

export function needsFor({ access }: Actor, type: string, actions: readonly string[]): Need[] {
  return actions.flatMap((action) => access.needs(action, type));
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
  const select: Select = { id: true };
  for (const name of Object.keys(definitionOf(type).attributes ?? {})) select[name] = true;
  const related = needs.map(({ relation, resource, matters, canVeto, needs: inner }): Select => {
    const nested = { select: selectForChecks(actor, resource, inner, toLock) };
    const isWhole = matters.kind === 'always' || (toLock && canVeto);
    // A residual only loads more.
    return {
      [relation]: isWhole ? nested : { ...nested, where: whereOf(actor, matters, () => {}) },
    };
  });
  return related.length > 0 ? mergeSelects(select, ...related) : select;
}

export function selectFields({ fields }: Shape, names: readonly string[]): Select {
  return Object.fromEntries(['id', ...names].map((name) => [name, fields.get(name) ?? true]));
}

const openByRights = new WeakMap<Rights, Select>();

/** Each field of which the rights open anything. Subjects with the same roles share it. */
export function openFields(shape: Shape, rights: Rights): Readonly<Select> {
  const select =
    openByRights.get(rights) ??
    selectFields(
      shape,
      [...shape.fields.keys()].filter((name) => rights.hasPartOf(name)),
    );
  openByRights.set(rights, select);
  return select;
}

export function selectNames(names: readonly string[]): Select {
  return Object.fromEntries(names.map((name) => [name, true]));
}

/** Prisma selects a relation once, so two readers of it get the rows and columns of both. */
export function mergeSelects(first: Select, ...others: readonly Select[]): Select {
  const merged = { ...first };
  for (const select of others) {
    for (const [name, wanted] of Object.entries(select)) {
      const known = merged[name];
      merged[name] =
        typeof known === 'object' && typeof wanted === 'object'
          ? mergeNested(known, wanted)
          : wanted;
    }
  }
  return merged;
}

function mergeNested(one: Nested, other: Nested): Nested {
  const select = mergeSelects(one.select, other.select);
  return one.where && other.where
    ? { select, where: { OR: [one.where, other.where] } }
    : { select };
}
