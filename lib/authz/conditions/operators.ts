import type { Operator } from '../types';
import { inHours, onWeekdays } from './clock';
import { not, type Truth } from './logic';
import { inCidr } from './network';
import { matches } from './regex';

type Compare = (left: unknown, right: unknown) => Truth;

export const operators: Readonly<Record<Operator, Compare>> = {
  exists: (left) => !isMissing(left),
  not_exists: (left) => isMissing(left),

  eq: missingIs(false, equals),
  in: missingIs(false, overlaps),
  contains: missingIs(false, contains),
  starts_with: missingIs(
    false,
    onText((text, start) => text.startsWith(start)),
  ),
  ends_with: missingIs(
    false,
    onText((text, end) => text.endsWith(end)),
  ),
  matches: missingIs(false, matches),
  subset_of: missingIs(false, isSubset),
  superset_of: missingIs(false, (left, right) => isSubset(right, left)),

  neq: missingIs(undefined, (left, right) => not(equals(left, right))),
  nin: missingIs(undefined, (left, right) => not(overlaps(left, right))),
  not_contains: missingIs(undefined, (left, right) => not(contains(left, right))),
  gt: inOrder((difference) => difference > 0),
  gte: inOrder((difference) => difference >= 0),
  lt: inOrder((difference) => difference < 0),
  lte: inOrder((difference) => difference <= 0),

  // Unknown without an address or a time, so that leaving one out does not slip past a deny.
  in_cidr: inCidr,
  in_hours: inHours,
  on_weekdays: onWeekdays,
};

export function isMissing(value: unknown): value is null | undefined {
  return value === null || value === undefined;
}

export function isScalar(value: unknown): value is string | number | boolean | Date {
  if (typeof value === 'string' || typeof value === 'boolean') return true;
  return Number.isFinite(value instanceof Date ? value.getTime() : value);
}

function missingIs(truth: Truth, compare: Compare): Compare {
  return (left, right) => (isMissing(left) || isMissing(right) ? truth : compare(left, right));
}

function onText(compare: (left: string, right: string) => Truth): Compare {
  return (left, right) =>
    typeof left === 'string' && typeof right === 'string' ? compare(left, right) : undefined;
}

function inOrder(accepts: (difference: number) => boolean): Compare {
  return (left, right) => {
    const areNumbers = typeof left === 'number' && typeof right === 'number';
    const areDates = left instanceof Date && right instanceof Date;
    if (!(areNumbers || areDates) || !isScalar(left) || !isScalar(right)) return undefined;
    return accepts(Number(left) - Number(right));
  };
}

function equals(left: unknown, right: unknown): Truth {
  if (!isScalar(left) || !isScalar(right)) return undefined;
  if (left instanceof Date && right instanceof Date) return left.getTime() === right.getTime();
  return left === right;
}

function has(list: readonly unknown[], item: unknown): boolean {
  if (item instanceof Date) return list.some((candidate) => equals(candidate, item));
  return isScalar(item) && list.includes(item);
}

function overlaps(left: unknown, right: unknown): Truth {
  if (right instanceof Set) return typeof left === 'string' ? right.has(left) : undefined;
  if (!Array.isArray(right)) return undefined;
  if (Array.isArray(left)) return left.some((item) => has(right, item));
  return isScalar(left) ? has(right, left) : undefined;
}

function contains(left: unknown, right: unknown): Truth {
  if (Array.isArray(left)) return isScalar(right) ? has(left, right) : undefined;
  return typeof left === 'string' && typeof right === 'string' ? left.includes(right) : undefined;
}

function isSubset(part: unknown, whole: unknown): Truth {
  if (!Array.isArray(part) || !Array.isArray(whole)) return undefined;
  return part.every((item) => has(whole, item));
}
