import type { Declared, Schema } from '../catalog';
import type { Comparison, Condition, Operator } from '../types';
import { allOf, anyOf } from './logic';
import { type Operand, parseValue, readsRecord } from './operands';
import { operators } from './operators';
import { reader } from './readers';
import { parseRegex } from './regex';
import type { Leaf, Side, Tree } from './tree';

/** What is known when a condition is compiled. */
export type Setting = {
  schema: Schema;
  action: string;
  type: string;
  on: Declared | undefined;
  /** What `subject.roles` is: one list, or two when some roles are held only at locations. */
  roleLists: readonly (readonly string[])[];
};

/** The tree for "this condition comes out exactly as `expect`", by De Morgan's laws. */
export function comesOut(
  expect: boolean,
  condition: Condition | undefined,
  setting: Setting,
): Tree {
  if (condition === undefined) return expect;
  if ('none' in condition) return comesOut(!expect, { any: condition.none }, setting);
  if ('custom' in condition) return { custom: condition.custom, action: setting.action, expect };
  if ('field' in condition) return comparison(expect, condition, setting);

  const parts = 'all' in condition ? condition.all : condition.any;
  const trees = parts.map((part) => comesOut(expect, part, setting));
  return 'all' in condition ? everyOne(expect, trees) : someOne(expect, trees);
}

/** "All" is true when each part is true, and false when any part is false. */
export function everyOne(expect: boolean, parts: readonly Tree[]): Tree {
  return expect ? allOf<Leaf>(parts) : anyOf<Leaf>(parts);
}

export function someOne(expect: boolean, parts: readonly Tree[]): Tree {
  return everyOne(!expect, parts);
}

/** Both sides of a comparison, with what is already known put in. */
export function operandsOf(
  { field, value }: Comparison,
  { schema, on, action, type }: Setting,
  roles: readonly string[],
): [Operand, Operand] {
  const known = new Map<string, unknown>([
    ['action', action],
    ['resource.type', type],
    ['subject.roles', roles],
  ]);
  const bind = (operand: Operand): Operand => {
    const literal = 'path' in operand ? known.get(operand.path.join('.')) : undefined;
    return literal === undefined ? operand : { literal };
  };
  const path = field.split('.');
  return [bind({ path }), bind(parseValue(value, schema.typeOf(path, on) === 'date'))];
}

/** If it matters whether a located role counts, the comparison is unknown: it denies, never grants. */
function comparison(expect: boolean, given: Comparison, setting: Setting): Tree {
  const { schema, on, roleLists } = setting;
  const { field, operator, value } = given;
  const readsRoles = field === 'subject.roles' || value === '$subject.roles';

  const tests = (readsRoles ? roleLists : [[]]).map((roles): Tree => {
    const [left, right] = operandsOf(given, setting, roles);
    if ('literal' in left && 'literal' in right) {
      return operators[operator](left.literal, right.literal) === expect;
    }
    const side = (operand: Operand): Side => ({
      operand,
      read: reader(operand, schema, on),
      route: readsRecord(operand) ? schema.route(on, operand.path) : undefined,
    });
    return { left: side(left), operator, right: side(prepared(operator, right)), expect };
  });
  return allOf<Leaf>(tests);
}

/** A rule keeps its own regex, however many others are in use. */
function prepared(operator: Operator, operand: Operand): Operand {
  const pattern = operator === 'matches' && 'literal' in operand && operand.literal;
  return typeof pattern === 'string' ? { literal: parseRegex(pattern) } : operand;
}

export function comparisonsIn(condition: Condition | undefined): Comparison[] {
  if (condition === undefined || 'custom' in condition) return [];
  if ('field' in condition) return [condition];
  return Object.values(condition).flat().flatMap(comparisonsIn);
}
