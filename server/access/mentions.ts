import {
  type Comparison,
  type Condition,
  comparisonsIn,
  type Permission,
  type Policy,
  type Role,
} from '@/lib/authz';
import { type AnyRule, isPolicy, rulesIn } from '@/lib/console/drafts';
import type { TenantRules } from './delegation';

// What a tenant's rules say of roles and of members' attributes, and so what a change to those can undo.

/** These never hold for a value that is missing. */
const NEEDING_A_VALUE = new Set(['eq', 'in', 'contains', 'exists', 'gt', 'gte', 'lt', 'lte']);

export function conditionsOf({
  conditions,
  related = {},
}: Pick<Permission, 'conditions' | 'related'>): (Condition | undefined)[] {
  return [conditions, ...Object.values(related)];
}

/** Whether some rule could decide otherwise for the holder of one of these roles. */
export function isNamedByRule(rules: TenantRules, ids: readonly string[]): boolean {
  // A reference may turn out to name any role, and `subset_of` tells by those it leaves out.
  const mayName = ({ field, operator, value }: Comparison): boolean =>
    value === '$subject.roles' ||
    (field === 'subject.roles' &&
      (operator === 'subset_of' ||
        [value].flat().some((one) => ids.includes(String(one)) || String(one).startsWith('$'))));
  const ofDerived = rules.derivedRoles.flatMap(conditionsOf).flatMap(comparisonsIn);
  return (
    rules.policies.some(({ targets }) => targets?.roles?.some((id) => ids.includes(id))) ||
    [...rules.policies, ...rules.roles].some((one) => onRoles(one).some(mayName)) ||
    ofDerived.some(mayName)
  );
}

const knownOnRoles = new WeakMap<Role | Policy, Comparison[]>();

/** Remembered for a frozen definition, since a page asks about each role in turn. */
function onRoles(definition: Role | Policy): Comparison[] {
  const found =
    knownOnRoles.get(definition) ??
    comparisonsOf(definition).filter(
      ({ field, value }) => field === 'subject.roles' || value === '$subject.roles',
    );
  if (Object.isFrozen(definition)) knownOnRoles.set(definition, found);
  return found;
}

/** The policies and other roles that spell out its id, as a target or in a condition. */
export function namersOf({ roles, policies }: TenantRules, roleId: string): (Role | Policy)[] {
  const names = ({ field, value }: Comparison): boolean =>
    field === 'subject.roles' && [value].flat().includes(roleId);
  return [...policies, ...roles.filter(({ id }) => id !== roleId)].filter(
    (one) =>
      (isPolicy(one) && one.targets?.roles?.includes(roleId)) || comparisonsOf(one).some(names),
  );
}

/** Whether a member could be allowed more without this attribute than with it. */
export function isHeldBackBy(rules: TenantRules, [name, held]: [string, unknown]): boolean {
  const path = `subject.attributes.${name}`;
  const isAboutOthers = ({ field, operator, value }: Comparison): boolean =>
    field === path &&
    (operator === 'eq' || operator === 'in') &&
    typeof held === 'string' &&
    [value].flat().every((one) => one !== held && !String(one).startsWith('$'));
  const reads = (condition: Condition | undefined): boolean =>
    comparisonsIn(condition)
      .filter((one) => !isAboutOthers(one))
      .flatMap(({ field, value }) => [field, String(value).slice(1)])
      .some((one) => `${one}.`.startsWith(`${path}.`));
  const mayHoldWithout = (condition: Condition | undefined): boolean => {
    if (!condition) return false;
    if ('all' in condition) return condition.all.some(mayHoldWithout);
    if ('any' in condition) return condition.any.some(mayHoldWithout);
    return reads(condition) && !('field' in condition && NEEDING_A_VALUE.has(condition.operator));
  };
  return (
    rules.derivedRoles.flatMap(conditionsOf).some(reads) ||
    rulesAmong(rules).some((rule) =>
      conditionsOf(rule).some(rule.effect === 'deny' ? reads : mayHoldWithout),
    )
  );
}

export function readsEnvironment({ field, value }: Comparison): boolean {
  return field.startsWith('environment.') || String(value).startsWith('$environment.');
}

export function comparisonsOf(definition: Role | Policy): Comparison[] {
  return rulesIn(definition).flatMap(conditionsOf).flatMap(comparisonsIn);
}

function rulesAmong({ roles, policies }: TenantRules): AnyRule[] {
  return [...policies, ...roles].flatMap(rulesIn);
}
