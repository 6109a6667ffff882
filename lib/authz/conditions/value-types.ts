import type { AttributeType, Operator } from '../types';

const SAME = { string: 'string', number: 'number', boolean: 'boolean', date: 'date' } as const;
const ORDERED = { number: 'number', date: 'date' } as const;
const LISTED = {
  string: 'string[]',
  number: 'number[]',
  boolean: 'boolean[]',
  date: 'date[]',
  'string[]': 'string[]',
} as const;
const CONTAINED = { string: 'string', 'string[]': 'string' } as const;

/** By operator and the type of the field, the type of the value. Builders and validation read it. */
export const VALUE_TYPES = {
  eq: SAME,
  neq: SAME,
  gt: ORDERED,
  gte: ORDERED,
  lt: ORDERED,
  lte: ORDERED,
  in: LISTED,
  nin: LISTED,
  contains: CONTAINED,
  not_contains: CONTAINED,
  starts_with: { string: 'string' },
  ends_with: { string: 'string' },
  matches: { string: 'string' },
  subset_of: { 'string[]': 'string[]' },
  superset_of: { 'string[]': 'string[]' },
  in_cidr: { string: 'string[]' },
  in_hours: { number: 'hours', date: 'hours' },
  on_weekdays: { number: 'weekdays', date: 'weekdays' },
} as const satisfies Partial<Record<Operator, Partial<Record<AttributeType, string>>>>;
