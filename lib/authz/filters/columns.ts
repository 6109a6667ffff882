import { isStorable } from '../../text';
import { isMissing, isScalar, operators } from '../conditions/operators';
import type { AttributeType, Operator } from '../types';
import type { Check, Column, Ordering, Residual, TextOperator, Value } from './filter';
import { and, oneOf, or, type Part, polarity } from './simplify';

/** A column and a known value, in the order of the policy. It must come out as `expect`. */
export type Compared = {
  operator: Operator;
  given: unknown;
  isColumnLeft: boolean;
  expect: boolean;
};

/** Any value of its type. Whether a comparison is unknown depends on types alone. */
export const SAMPLES: Readonly<Record<AttributeType, unknown>> = {
  string: '',
  number: 0,
  boolean: true,
  date: new Date(0),
  'string[]': [],
};

export const POSITIVE: Partial<Record<Operator, Operator>> = {
  neq: 'eq',
  nin: 'in',
  not_contains: 'contains',
};

/** No database decides these exactly as the check does. */
export const IN_CODE_ONLY: readonly Operator[] = ['matches', 'in_cidr', 'in_hours', 'on_weekdays'];

const MIRRORED = {
  gt: 'lt',
  gte: 'lte',
  lt: 'gt',
  lte: 'gte',
  contains: 'part_of',
  starts_with: 'prefix_of',
  ends_with: 'suffix_of',
  subset_of: 'superset_of',
  superset_of: 'subset_of',
} as const;

/** What both PostgreSQL and Prisma read. */
const [EARLIEST, LATEST] = [
  Date.parse('0001-01-01T00:00:00Z'),
  Date.parse('9999-12-31T23:59:59.999Z'),
];

export function isStorableDate(date: Date): boolean {
  return date.getTime() >= EARLIEST && date.getTime() <= LATEST;
}

export function comesOutFor(
  stored: unknown,
  { operator, given, isColumnLeft }: Compared,
): boolean | undefined {
  return isColumnLeft ? operators[operator](stored, given) : operators[operator](given, stored);
}

/**
 * The check's own operator says what happens to null and to a value of the wrong type, so the
 * filter has no second opinion on either.
 */
export function columnFilter(column: Column, compared: Compared): Part {
  const { operator, given, expect } = compared;
  const orNull = comesOutFor(null, compared) === expect;
  const isPresence = operator === 'exists' || operator === 'not_exists';
  if (IN_CODE_ONLY.includes(operator) && !isMissing(given)) return residual(column, operator);

  const onSample = comesOutFor(SAMPLES[column.type], compared);
  if (isPresence || isMissing(given) || onSample === undefined) {
    return oneOf(column, [], { not: onSample === expect, orNull });
  }

  const not = Object.hasOwn(POSITIVE, operator) === expect;
  const toFilter = (check: Check | Residual | boolean): Part => {
    // A constant would make a guess at the type into an answer for every record.
    if (column.assumed && isConstant(check, compared)) return residual(column, operator);
    if (typeof check === 'boolean') return oneOf(column, [], { not: check !== not, orNull });
    if ('residual' in check) return check;
    if (check.operator === 'in') return oneOf(column, check.values, { not, orNull });
    return { ...column, ...check, ...polarity(not, orNull && !column.required) };
  };
  const ways = [checksFor(column, POSITIVE[operator] ?? operator, compared)].flat().map(toFilter);
  return not ? and(ways) : or(ways);
}

/** A column is in no empty list, whatever its type. All other constants rest on the type. */
function isConstant(
  check: Check | Residual | boolean,
  { operator, isColumnLeft }: Compared,
): boolean {
  if (typeof check === 'boolean') return true;
  const isInList = isColumnLeft && (operator === 'in' || operator === 'nin');
  return 'values' in check && check.operator === 'in' && check.values.length === 0 && !isInList;
}

/** The type that an undeclared column is taken to have, if the value points to one. */
export function assumedType({
  operator,
  given,
  isColumnLeft,
}: Compared): AttributeType | undefined {
  const types = new Set([given].flat().filter(isScalar).map(typeOf));
  const [type = 'string'] = types;
  const positive = POSITIVE[operator] ?? operator;
  const isList = positive.endsWith('set_of') || (positive === 'in' && !isColumnLeft);
  const mayBeList = isList || (positive === 'contains' && isColumnLeft);
  if (types.size > 1 || (mayBeList && type !== 'string')) return undefined;
  return isList ? 'string[]' : type;
}

export function residual({ attribute }: Pick<Column, 'attribute'>, operator: string): Residual {
  return { residual: `${operator} on ${attribute}` };
}

/** When the operator is true for a stored value. Of several checks, any will do. */
function checksFor(
  column: Column,
  operator: Operator,
  { given, isColumnLeft }: Compared,
): Check | Check[] | Residual | boolean {
  const asWritten = isColumnLeft
    ? operator
    : (MIRRORED[operator as keyof typeof MIRRORED] ?? operator);
  const items = [given].flat();
  const values = [...new Set(items.filter((item) => fits(item, column.type)).map(toValue))];

  if (column.type === 'string[]') {
    if (asWritten === 'subset_of') return { operator: asWritten, values };
    if (asWritten !== 'superset_of') return values.length > 0 && { operator: 'overlaps', values };
    if (!items.every((item) => fits(item, 'string'))) return false;
    return values.length === 0 || { operator: asWritten, values };
  }
  if (operator === 'eq' || Array.isArray(given)) return { operator: 'in', values };
  if (typeof given === 'string') return textChecks(column, asWritten as TextOperator, given);

  const [value] = values;
  // A date out of range is before or after all that are stored.
  if (value === undefined) return asWritten.startsWith('lt') === Number(given) > LATEST;
  return { operator: asWritten as Ordering, value };
}

function textChecks(
  column: Column,
  operator: TextOperator,
  text: string,
): Check | Check[] | Residual | boolean {
  // Stored text has no NUL and no half of a surrogate pair, so it lies between them.
  const pieces = text.split(/[\0\p{Cs}]/u);
  if (operator === 'part_of') return pieces.map((value) => ({ operator, value }));
  if (operator === 'prefix_of') return { operator, value: pieces[0] ?? '' };
  if (operator === 'suffix_of') return { operator, value: pieces.at(-1) ?? '' };
  if (text.includes('\0')) return false;
  if (!text.isWellFormed()) return residual(column, `${operator} with half a character`);
  return (text === '' && !column.assumed) || { operator, value: text };
}

/** Whether a column of this type could hold the value, alone or in its list. */
function fits(value: unknown, type: AttributeType): value is Value | Date {
  if (!isScalar(value) || typeOf(value) !== type.replace('[]', '')) return false;
  if (value instanceof Date) return isStorableDate(value);
  return typeof value !== 'string' || isStorable(value);
}

function typeOf(value: Value | Date): AttributeType {
  return value instanceof Date ? 'date' : (typeof value as AttributeType);
}

function toValue(value: Value | Date): Value {
  return value instanceof Date ? value.toISOString() : value;
}
