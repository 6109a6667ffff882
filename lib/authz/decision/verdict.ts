import type { Facts } from '../conditions/facts';
import { toPredicate } from '../conditions/predicate';
import type { Decision, Effect, Resource } from '../types';
import { ROLES_POLICY, type Ruling, type Vote } from './ruling';

/** What one policy says. `unknown` has the causes of conditions that could not be decided. */
export type Verdict = {
  result: Effect | 'abstain';
  reason: string;
  rule?: string;
  unknown: string[];
};

const MAX_CAUSES = 5;

export function verdictOf(ruling: Ruling, vote: Vote, given: Facts, record: Resource): Verdict {
  const { policy, steps, grants } = vote;
  const unknown: string[] = [];
  const facts = { ...given, onUnknown: (why: string) => void unknown.push(why) };

  for (const { rule, tree } of steps) {
    const isAllow = rule.effect === 'allow';
    const known = unknown.length;
    if (toPredicate(tree)(facts, record) !== isAllow) continue;

    const by =
      policy === ROLES_POLICY
        ? `the role permission "${rule.id}"`
        : `the rule "${rule.id}" of the policy "${policy.id}"`;
    if (isAllow) {
      const reason = `${grants ? 'Allowed by' : 'No objection from'} ${by}.`;
      return { result: 'allow', reason, rule: rule.id, unknown: [] };
    }
    const causes = unknown.slice(known);
    const isSure = causes.length === 0 || toPredicate(ruling.ruleTree(true, rule))(given, record);
    const reason = `Denied by ${by}.${isSure ? '' : describeUnknown(causes)}`;
    return { result: 'deny', reason, rule: rule.id, unknown: [] };
  }

  if (policy.otherwise !== 'deny')
    return { result: 'abstain', reason: 'No rule matches.', unknown };
  const reason = `Denied by the policy "${policy.id}", as none of its rules matches.`;
  return { result: 'deny', reason: reason + describeUnknown(unknown), unknown: [] };
}

/** Says why. Whether it is `allowed` has been read from the ruling's tree, as for `can`. */
export function justify(
  allowed: boolean,
  ruling: Ruling,
  facts: Facts,
  record: Resource,
): Decision {
  const effect = allowed ? 'allow' : 'deny';
  const unknown: string[][] = [];
  for (const vote of ruling.votes) {
    if (allowed && !vote.grants) continue;
    const { result, reason, rule, ...verdict } = verdictOf(ruling, vote, facts, record);
    if (result === effect) return { allowed, effect, reason, policy: vote.policy.id, rule };
    if (vote.grants) unknown.push(verdict.unknown);
  }
  const { action, type } = ruling.place;
  const reason = allowed
    ? `Allowed to ${action} ${type}.`
    : `Nothing grants "${action}" on ${type}.${describeUnknown(unknown.flat())}`;
  return { allowed, effect, reason };
}

function describeUnknown(causes: readonly string[]): string {
  const shown = [...new Set(causes)].slice(0, MAX_CAUSES);
  return shown.length > 0 ? ` A condition is unknown: ${shown.join('; ')}.` : '';
}
