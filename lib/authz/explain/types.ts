import type { Algorithm, Attributes, Decision, Effect, Operator } from '../types';

/** Null is unknown. */
type Result = boolean | null;

export type ComparisonTrace = {
  type: 'condition';
  field: string;
  operator: Operator | 'custom';
  /** The rule's value, with a `$` reference read. */
  expected: unknown;
  /** The field's value. Null if it is absent; a list through a to-many relation. */
  actual: unknown;
  result: Result;
  /** Why the result is unknown. */
  note?: string;
};

export type GroupTrace = {
  type: 'group';
  logic: 'all' | 'any' | 'none';
  result: Result;
  children: ConditionTrace[];
};

export type ConditionTrace = ComparisonTrace | GroupTrace;

export type RuleTrace = {
  ruleId: string;
  description?: string;
  effect: Effect;
  priority: number;
  actionMatch: boolean;
  resourceMatch: boolean;
  /** True, or for a deny also unknown. */
  conditionsMet: boolean;
  conditions: GroupTrace;
  matched: boolean;
};

export type PolicyTrace = {
  policyId: string;
  policyName: string;
  algorithm: Algorithm;
  targetMatch: boolean;
  /** Empty when the targets miss. */
  rules: RuleTrace[];
  result: Effect | 'abstain';
  reason: string;
  decidingRuleId?: string;
};

export type RoleTrace = {
  role: string;
  source: 'base' | 'scope' | 'location' | 'derived';
  /** Each step from what the subject was given, or is, to this role. */
  path: string[];
};

export type Explanation = {
  decision: Decision;
  request: { action: string; resourceType: string; resourceId?: string; scope?: string };
  subject: { id: string; roles: string[]; scopedRolesApplied: string[]; attributes: Attributes };
  roles: RoleTrace[];
  policies: PolicyTrace[];
  summary: string;
};
