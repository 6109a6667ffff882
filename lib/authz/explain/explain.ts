import { coversRequest } from '../decision/model';
import { ROLES_POLICY, type Vote } from '../decision/ruling';
import { verdictOf } from '../decision/verdict';
import { coversScope } from '../patterns';
import type { Decision, Policy, Rule } from '../types';
import { type Case, traceRule } from './conditions';
import { traceRoles } from './roles';
import { summarize } from './summary';
import type { Explanation, PolicyTrace, RoleTrace, RuleTrace } from './types';

/** Traces every rule, also past the one that decides. What other scopes define is left out. */
export function explain(at: Case, decision: Decision): Explanation {
  const { ruling, facts, record } = at;
  const { subject, scope } = facts;
  const roles = traceRoles(at);
  const heldBy = (source: RoleTrace['source']): string[] =>
    roles.filter((one) => one.source === source).map(({ role }) => role);
  const derived = heldBy('derived');

  const votes = new Map(ruling.votes.map((vote) => [vote.policy, vote]));
  const policies = [ROLES_POLICY, ...ruling.model.policies]
    .filter((policy) => coversScope(policy.scope, scope))
    .map((policy) => tracePolicy(at, policy, votes.get(policy), derived));

  const trace = {
    decision,
    request: {
      action: ruling.place.action,
      resourceType: record.type,
      resourceId: record.id,
      scope,
    },
    subject: {
      id: subject.id,
      roles: heldBy('base'),
      scopedRolesApplied: heldBy('scope'),
      attributes: subject.attributes ?? {},
    },
    roles,
    policies,
  };
  return { ...trace, summary: summarize(trace) };
}

function tracePolicy(
  at: Case,
  policy: Policy,
  given: Vote | undefined,
  derived: readonly string[],
): PolicyTrace {
  const { ruling, facts, record } = at;
  const about = { policyId: policy.id, policyName: policy.name, algorithm: policy.algorithm };
  const vote = given ?? ruling.vote(policy, []);
  if (!vote) {
    const reason = 'Its targets do not match.';
    return { ...about, targetMatch: false, rules: [], result: 'abstain', reason };
  }
  const { result, reason, rule } = verdictOf(ruling, vote, facts, record);
  const rules = (policy === ROLES_POLICY ? roleRules(at, vote) : policy.rules).map((one) =>
    traceOne(at, one, derived),
  );
  return { ...about, targetMatch: true, rules, result, reason, decidingRuleId: rule };
}

/** The permissions of the roles held, and the rules that located roles make for this request. */
function roleRules({ ruling: { model, standing } }: Case, { steps }: Vote): Rule[] {
  const held = model.entries.filter(
    ({ role, scope }) =>
      role !== undefined && standing.held.has(role) && coversScope(scope, standing.scope),
  );
  return [...new Set([...held, ...steps].map(({ rule }) => rule))];
}

function traceOne(at: Case, rule: Rule, derived: readonly string[]): RuleTrace {
  const { id: ruleId, description, effect, priority, actions, resources } = rule;
  const { action, type } = at.ruling.place;
  const actionMatch = coversRequest({ actions }, action, type);
  const resourceMatch = coversRequest({ resources }, action, type);
  const conditions = traceRule(at, rule, derived);
  const conditionsMet = conditions.result ?? effect === 'deny';
  const matched = actionMatch && resourceMatch && conditionsMet;
  return {
    ruleId,
    description,
    effect,
    priority,
    actionMatch,
    resourceMatch,
    conditionsMet,
    conditions,
    matched,
  };
}
