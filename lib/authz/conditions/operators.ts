import type { Operator } from '../types';

/** True, false, or `undefined` for unknown. */
export type Truth = boolean | undefined;

export const operators: Record<Operator, (left: unknown, right: unknown) => Truth> = {
  exists: (left) => !isMissing(left),
  not_exists: (left) => isMissing(left),
  eq: (left, right) => (isMissing(left) || isMissing(right) ? false : equals(left, right)),
  neq: (left, right) =>
    isMissing(left) || isMissing(right) ? undefined : not(equals(left, right)),
  in: (left, right) => (isMissing(left) || isMissing(right) ? false : overlaps(left, right)),
  nin: (left, right) =>
    isMissing(left) || isMissing(right) ? undefined : not(overlaps(left, right)),
};

export function isMissing(value: unknown): value is null | undefined {
  return value === null || value === undefined;
}

export function isScalar(value: unknown): value is string | number | boolean | Date {
  if (value instanceof Date) return !Number.isNaN(value.getTime());
  return typeof value === 'string' || typeof value === 'boolean' || Number.isFinite(value);
}

function equals(left: unknown, right: unknown): Truth {
  if (!isScalar(left) || !isScalar(right)) return undefined;
  if (left instanceof Date && right instanceof Date) return left.getTime() === right.getTime();
  return left === right;
}

function overlaps(left: unknown, right: unknown): Truth {
  if (!Array.isArray(right) || !(Array.isArray(left) || isScalar(left))) return undefined;
  const items: unknown[] = Array.isArray(left) ? left : [left];
  return items.some((item) => right.some((candidate) => equals(item, candidate)));
}

function not(truth: Truth): Truth {
  return truth === undefined ? undefined : !truth;
}
