import { isStorable } from '../../text';
import type { Declared, Path } from '../catalog';
import { own, remember } from '../collections';
import type { Facts } from '../conditions/facts';
import { allOf, anyOf, type Formula } from '../conditions/logic';
import { readsRecord } from '../conditions/operands';
import { isScalar, operators } from '../conditions/operators';
import { toPredicate } from '../conditions/predicate';
import type { Test, Traversal, Tree } from '../conditions/tree';
import type { Ruling } from '../decision/ruling';
import type { AttributeType, Operator } from '../types';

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

type Known = { facts: Facts; on: Declared | undefined; related: Map<Tree, Filter | boolean> };

type Column = { attribute: string; type: AttributeType | undefined };

/** Stands for any stored value that the comparison does not name. */
const OTHER_VALUE = '\0';

/** Those that treat alike all values that they do not name. */
const ON_COLUMNS: readonly Operator[] = ['eq', 'neq', 'in', 'nin', 'exists', 'not_exists'];

/** For readers that do not look at the record. */
const ANY_RECORD = { type: '' };

/** Decides all that is known without a record; what remains is a filter on columns. */
export function toPlan({ tree, place }: Ruling, facts: Facts): Plan {
  const condition = reduce(tree, { facts, on: place.on, related: new Map() });
  if (typeof condition === 'boolean') return { kind: condition ? 'always' : 'never' };
  return { kind: 'conditional', condition };
}

function reduce(tree: Tree, known: Known): Filter | boolean {
  if (typeof tree === 'boolean') return tree;
  if ('all' in tree) return allOf<FilterLeaf>(tree.all.map((part) => reduce(part, known)));
  if ('any' in tree) return anyOf<FilterLeaf>(tree.any.map((part) => reduce(part, known)));
  if ('operator' in tree) return reduceTest(tree, known);
  if ('hop' in tree) return reduceTraversal(tree, known);
  return 'custom' in tree && { residual: `the evaluator "${tree.custom}"` };
}

function reduceTraversal({ hop, tree, expect }: Traversal, known: Known): Filter | boolean {
  const inner = remember(known.related, tree, () => reduce(tree, { ...known, on: undefined }));
  return expect && inner === false ? false : { residual: `a role through "${hop.name}"` };
}

function reduceTest(test: Test, { facts, on }: Known): Filter | boolean {
  const { left, operator, right } = test;
  const [unknown, ...others] = [left.operand, right.operand].filter(readsRecord);
  if (!unknown) return toPredicate(test)(facts, ANY_RECORD);

  const onLeft = unknown === left.operand;
  const column = ON_COLUMNS.includes(operator) && columnAt(unknown.path, on);
  const needsList = !onLeft && (operator === 'in' || operator === 'nin');
  if (!column || others.length > 0 || needsList) {
    return { residual: `${operator} on ${unknown.path.join('.')}` };
  }

  const given = (onLeft ? right : left).read(facts, ANY_RECORD);
  const compare = operators[operator];
  const holdsFor = (stored: unknown): boolean =>
    (onLeft ? compare(stored, given) : compare(given, stored)) === test.expect;
  return columnFilter(column, given instanceof Set ? [...given] : [given].flat(), holdsFor);
}

function columnAt([, , attribute, ...inside]: Path, on: Declared | undefined): Column | undefined {
  if (attribute === undefined) return { attribute: 'id', type: 'string' };
  const type = own(on?.attributes, attribute);
  const isPlain = inside.length === 0 && type !== 'string[]' && !own(on?.relations, attribute);
  return isPlain ? { attribute, type } : undefined;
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

/** Whether a column of this type could hold the value. */
function fits(value: Value | Date, type: AttributeType | undefined): boolean {
  if (typeof value === 'string' && !isStorable(value)) return false;
  return type === undefined || type === (value instanceof Date ? 'date' : typeof value);
}
