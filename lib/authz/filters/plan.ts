import { allOf, anyOf, type Formula } from '../conditions/logic';
import { isScalar, operators } from '../conditions/operators';
import { attributeOf, type Facts, type Path, reader, readsRecord } from '../conditions/paths';
import { toPredicate } from '../conditions/predicate';
import type { Test, Tree } from '../conditions/tree';
import type { AttributeType, ResourceDefinition } from '../types';

/** Dates are ISO text, so that a plan survives JSON. */
export type Value = string | number | boolean;

export type FilterLeaf =
  | { attribute: string; operator: 'exists' | 'not_exists' }
  /** As in SQL, neither holds for null. `values` is never empty. */
  | { attribute: string; operator: 'in' | 'nin'; values: Value[] }
  /** A comparison that no column filter expresses. Renderers refuse it. */
  | { residual: string };

export type Filter = Formula<FilterLeaf>;

/** Which records of a type the subject may act on. */
export type Plan =
  { kind: 'always' } | { kind: 'never' } | { kind: 'conditional'; condition: Filter };

export type Known = { facts: Facts; type: string; definition: ResourceDefinition | undefined };

type Column = { attribute: string; type: AttributeType | undefined };

/** Stands for any stored value that the comparison does not name. */
const OTHER_VALUE = '\0';

/** Decides all that is known without a record; what remains is a filter on columns. */
export function toPlan(tree: Tree, known: Known): Plan {
  const condition = reduce(tree, known);
  if (typeof condition === 'boolean') return { kind: condition ? 'always' : 'never' };
  return { kind: 'conditional', condition };
}

function reduce(tree: Tree, known: Known): Filter | boolean {
  if (typeof tree === 'boolean') return tree;
  if ('all' in tree) return allOf<FilterLeaf>(tree.all.map((part) => reduce(part, known)));
  if ('any' in tree) return anyOf<FilterLeaf>(tree.any.map((part) => reduce(part, known)));
  return reduceTest(tree, known);
}

function reduceTest(test: Test, { facts, type, definition }: Known): Filter | boolean {
  const sides = [test.left, test.right];
  const [unknown, ...others] = sides.filter(readsRecord);
  if (!unknown) return toPredicate(test, definition)(facts, { type });

  const onLeft = unknown === test.left;
  const column = columnAt(unknown.path, definition);
  const needsList = !onLeft && (test.operator === 'in' || test.operator === 'nin');
  if (!column || others.length > 0 || needsList) {
    return { residual: `${test.operator} on ${unknown.path.join('.')}` };
  }

  const given = reader(onLeft ? test.right : test.left, definition)(facts, { type });
  const compare = operators[test.operator];
  const holdsFor = (stored: unknown): boolean =>
    (onLeft ? compare(stored, given) : compare(given, stored)) === test.expect;
  return columnFilter(column, [given].flat(), holdsFor);
}

function columnAt(path: Path, definition: ResourceDefinition | undefined): Column | undefined {
  const attribute = attributeOf(path);
  if (attribute === undefined) return { attribute: 'id', type: 'string' };
  const type = definition?.attributes[attribute];
  return path.length > 3 || type === 'string[]' ? undefined : { attribute, type };
}

/**
 * A stored value is null, one of the named values, or something else. Asking the check's own
 * operator about each case means that the filter has no second opinion on what it does.
 */
function columnFilter(
  { attribute, type }: Column,
  named: unknown[],
  holdsFor: (stored: unknown) => boolean,
): Filter | boolean {
  const forNull = holdsFor(null);
  const forOthers = holdsFor(unnamedValue(named));
  const values = named
    .filter(isScalar)
    .filter((value) => fits(value, type) && holdsFor(value) !== forOthers)
    .map((value) => (value instanceof Date ? value.toISOString() : value));

  if (values.length === 0) {
    if (forNull === forOthers) return forNull;
    return { attribute, operator: forNull ? 'not_exists' : 'exists' };
  }
  return anyOf<FilterLeaf>([
    { attribute, operator: forOthers ? 'nin' : 'in', values },
    forNull && { attribute, operator: 'not_exists' },
  ]);
}

function unnamedValue(named: unknown[]): string {
  let value = OTHER_VALUE;
  while (named.includes(value)) value += OTHER_VALUE;
  return value;
}

/** Whether a column of this type could hold the value. PostgreSQL text has no NUL or lone surrogate. */
function fits(value: Value | Date, type: AttributeType | undefined): boolean {
  if (typeof value === 'string' && (value.includes('\0') || !value.isWellFormed())) return false;
  return type === undefined || type === (value instanceof Date ? 'date' : typeof value);
}
