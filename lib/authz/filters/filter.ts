import type { Formula } from '../conditions/logic';
import type { AttributeType, Relation } from '../types';

// A filter is true or false for each row, and is plain JSON. No group is ever negated, so treating
// a leaf as true can only let more rows through.

/** Dates are ISO text. */
export type Value = string | number | boolean;

export type Column = {
  attribute: string;
  type: AttributeType;
  /** It is never null. */
  required?: true;
  /** The catalog does not give the type, so it is taken from the value. */
  assumed?: true;
};

/** As in SQL, a test fails for null with or without `not`, unless it says `orNull`. */
export type Polarity = { not?: true; orNull?: true };

export type Ordering = 'gt' | 'gte' | 'lt' | 'lte';

export type TextOperator =
  'contains' | 'starts_with' | 'ends_with' | 'part_of' | 'prefix_of' | 'suffix_of';

export type ListOperator = 'overlaps' | 'subset_of' | 'superset_of';

export type Check =
  | { operator: 'in' | ListOperator; values: Value[] }
  | { operator: Ordering | TextOperator; value: Value }
  /** The column is a location where the subject was assigned one of the roles. */
  | { operator: 'at'; roles: string[] };

export type ValueTest = Column & Polarity & Check;

export type NullTest = Column & { operator: 'exists' | 'not_exists' };

export type Step = Relation & { relation: string };

/** Without a related record, `some` is false and `every` is true. */
export type Quantifier = 'some' | 'every';

export type RelationTest = Step & { quantifier: Quantifier; where: Filter | boolean };

export type End = Column & { via: Step[] };

/** Two columns, each perhaps some relations away. The quantifier is for those that are to-many. */
export type PairTest = Polarity & {
  left: End;
  operator: 'eq' | Ordering | 'contains' | 'starts_with' | 'ends_with' | ListOperator;
  right: End;
  quantifier: Quantifier;
};

/** What only the check can decide, such as an evaluator or a regex. */
export type Residual = { residual: string };

export type FilterLeaf = ValueTest | NullTest | RelationTest | PairTest | Residual;

export type Filter = Formula<FilterLeaf>;

/** Which records of a type the subject may act on. */
export type Plan =
  | { kind: 'always' }
  | { kind: 'never' }
  | {
      kind: 'conditional';
      resource: string;
      condition: Filter;
      /** For `at`: by role, where it was assigned. */
      locations?: Record<string, readonly string[]>;
    };

export function leavesOf(filter: Filter | boolean): FilterLeaf[] {
  if (typeof filter === 'boolean') return [];
  if ('all' in filter) return filter.all.flatMap(leavesOf);
  if ('any' in filter) return filter.any.flatMap(leavesOf);
  return 'where' in filter ? [filter, ...leavesOf(filter.where)] : [filter];
}
