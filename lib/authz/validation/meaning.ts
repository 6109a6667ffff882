import { LRUCache } from 'lru-cache';
import { remember } from '../../collections';
import { type Declared, Schema } from '../catalog';
import { ROLES_POLICY } from '../decision/ruling';
import { hasTerms } from '../fields/terms';
import { coversAction } from '../patterns';
import type { Definitions, Permission, Policy, Role, Rule } from '../types';
import {
  catalogMeaning,
  derivedRoleMeaning,
  isAmong,
  resourceExists,
  roleExists,
} from './catalog-meaning';
import { conditionMeaning, type Guarded, type Known } from './condition-meaning';
import { didYouMean, error, type Finding, type Findings, type Place, warning } from './findings';
import { isFrozen, remembering } from './frozen';
import { termsMeaning } from './terms-meaning';

type Context = Known & {
  roleIds: ReadonlySet<string>;
  covered: (pattern: string) => Declared[];
  /** For a pass that reads only the definition, the catalog and the evaluators. */
  once: (definition: unknown, at: Place, pass: (at: Place) => Findings) => Findings;
};

const remembered = remembering();

/** Findings are remembered under a short name for a catalog, whose text may be long. */
const catalogNames = new LRUCache<string, string>({
  maxSize: 2 ** 23,
  sizeCalculation: (_name, text) => text.length,
});

let catalogsNamed = 0;

const frozenCatalogNames = new WeakMap<object, string>();

/** For definitions of the right shape: whether what they name exists, and whether they do anything. */
export function* meaning(definitions: Definitions, evaluators: readonly string[]): Findings {
  const { roles = [], policies = [], derivedRoles = [] } = definitions;
  const schema = new Schema(definitions);
  const cache = new Map<string, Declared[]>();
  let basis: string | undefined;
  const context: Context = {
    schema,
    evaluators,
    roleIds: new Set(roles.map(({ id }) => id)),
    covered: (pattern) => remember(cache, pattern, () => schema.coveredBy(pattern)),
    once(definition, at, pass) {
      if (!isFrozen(definition)) return pass(at);
      basis ??= basisOf(definitions, evaluators);
      return remembered(definition, at, basis, pass);
    },
  };

  yield* context.once(definitions.resources, [], () => catalogMeaning(schema));
  for (const [index, { id }] of repeats(roles)) {
    yield error('DUPLICATE_ROLE_ID', ['roles', index], `The role "${id}" is defined twice.`);
  }
  for (const [index, { id }] of repeats(policies, [ROLES_POLICY.id])) {
    yield error('DUPLICATE_POLICY_ID', ['policies', index], `The policy id "${id}" is taken.`);
  }
  for (const [index, role] of roles.entries()) yield* roleMeaning(role, ['roles', index], context);
  yield* inheritanceCycles(roles);
  for (const [index, policy] of policies.entries()) {
    yield* policyMeaning(policy, ['policies', index], context);
  }
  for (const [index, way] of derivedRoles.entries()) {
    yield* derivedRoleMeaning(way, ['derivedRoles', index], context);
  }
}

function basisOf(
  { resources, subjectAttributes, environmentAttributes }: Definitions,
  evaluators: readonly string[],
): string {
  const types = (resources && frozenCatalogNames.get(resources)) ?? nameFor(resources);
  if (isFrozen(resources)) frozenCatalogNames.set(resources, types);
  return `${types} ${nameFor([subjectAttributes, environmentAttributes, evaluators])}`;
}

function nameFor(part: unknown): string {
  const text = JSON.stringify(part ?? null);
  const name = catalogNames.get(text) ?? String(++catalogsNamed);
  catalogNames.set(text, name);
  return name;
}

function* roleMeaning(role: Role, at: Place, context: Context): Findings {
  const { id, inherits = [], permissions } = role;
  for (const parent of inherits) {
    if (context.roleIds.has(parent)) continue;
    const message = `There is no role "${parent}".${didYouMean(parent, context.roleIds)}`;
    yield error('DANGLING_INHERIT', [...at, 'inherits'], message);
  }
  if (permissions.length === 0 && inherits.length === 0) {
    yield warning('EMPTY_ROLE', at, `The role "${id}" has no permissions and inherits none.`);
  }
  yield* context.once(role, at, (from) => permissionsMeaning(role, from, context));
}

function* permissionsMeaning({ permissions }: Role, at: Place, context: Context): Findings {
  for (const [index, permission] of permissions.entries()) {
    const { action, resource } = permission;
    const here = [...at, 'permissions', index];
    const placeOf = (key: string): Place => [...here, key === 'actions' ? 'action' : 'resource'];
    const guarded = yield* requestMeaning(
      { actions: [action], resources: [resource] },
      placeOf,
      context,
    );
    yield* bodyMeaning(permission, here, guarded, context);
  }
}

function* policyMeaning(policy: Policy, at: Place, context: Context): Findings {
  const { rules, targets = {}, grants, otherwise } = policy;
  if (
    !grants &&
    otherwise !== 'deny' &&
    rules.length > 0 &&
    rules.every(({ effect }) => effect === 'allow')
  ) {
    const cure =
      'Set grants: true for its rules to grant, or otherwise: "deny" to refuse the rest.';
    yield error('NO_EFFECT', at, `The policy "${policy.id}" can neither grant nor deny. ${cure}`);
  }
  const targeted = yield* requestMeaning(
    targets,
    (key, index) => [...at, 'targets', key, index],
    context,
  );
  for (const role of targets.roles ?? []) {
    if (context.roleIds.has(role)) continue;
    yield warning('UNKNOWN_ROLE', [...at, 'targets', 'roles'], `No role "${role}" is defined.`);
  }
  yield* context.once(policy, at, (from) => rulesMeaning(policy, from, targeted, context));
}

function* rulesMeaning(
  { rules, grants }: Policy,
  at: Place,
  targeted: Guarded,
  context: Context,
): Findings {
  for (const [index, { id }] of repeats(rules)) {
    yield warning('DUPLICATE_RULE_ID', [...at, 'rules', index], `Two rules have the id "${id}".`);
  }
  for (const [index, rule] of rules.entries()) {
    const here = [...at, 'rules', index];
    const named = yield* requestMeaning(rule, (key, item) => [...here, key, item], context);
    yield* bodyMeaning(rule, here, rule.resources.includes('*') ? targeted : named, context);
    if (!grants && rule.effect === 'allow' && hasTerms(rule)) {
      yield error(
        'NO_EFFECT',
        here,
        'Fields, controls and related records limit a grant, and this policy does not grant.',
      );
    }
  }
}

function* bodyMeaning(
  rule: Rule | Permission,
  at: Place,
  guarded: Guarded,
  context: Context,
): Findings {
  yield* conditionMeaning(rule.conditions, [...at, 'conditions'], guarded, context);
  yield* termsMeaning(rule, at, guarded, context);
  if (rule.holding && !context.schema.catalog.resources) {
    yield error('UNKNOWN_ROLE', [...at, 'holding'], 'Derived roles are declared in the catalog.');
  }
  for (const [index, role] of rule.holding?.entries() ?? []) {
    const [without] = guarded.find((types) => !types.some((on) => on.roles?.includes(role))) ?? [];
    if (without) yield* roleExists(without, role, [...at, 'holding', index]);
  }
}

/** Holds actions and resources to the catalog, and gives the types that each resource stands for. */
function* requestMeaning(
  { actions = [], resources = ['*'] }: Pick<Partial<Rule>, 'actions' | 'resources'>,
  placeOf: (key: 'actions' | 'resources', index: number) => Place,
  { schema, covered }: Context,
): Generator<Finding, Declared[][]> {
  if (!schema.catalog.resources) return [];
  const guarded = resources.map(covered);
  for (const [index, pattern] of resources.entries()) {
    const isKnown = pattern === '*' || pattern === '**' || guarded[index]?.length;
    if (!isKnown) yield* resourceExists(pattern, placeOf('resources', index), schema);
  }
  for (const [index, pattern] of actions.entries()) {
    const takes = (on: Declared): boolean =>
      on.actions?.some((one) => coversAction(pattern, one)) ?? true;
    if (pattern === '*' || guarded.some((types) => types.length === 0 || types.some(takes)))
      continue;
    const known = guarded.flat().flatMap((on) => on.actions ?? []);
    const lead = `"${resources.join('", "')}" has no action`;
    yield* isAmong(known, pattern, 'UNKNOWN_ACTION', placeOf('actions', index), lead);
  }
  // A named type answers for its descendants, which inherit its attributes.
  return resources.map((pattern) => {
    const named = schema.namedBy(pattern);
    return named ? [named] : covered(pattern);
  });
}

function* inheritanceCycles(roles: readonly Role[]): Findings {
  const parents = new Map(roles.map(({ id, inherits = [] }) => [id, inherits]));
  const isDone = new Map<string, boolean>();
  for (const [index, { id }] of roles.entries()) {
    // Depth first, on a stack of its own, since a chain may be 10,000 roles long.
    const stack = isDone.has(id) ? [] : [{ id, next: 0 }];
    for (let top = stack.at(-1); top; top = stack.at(-1)) {
      const parent = parents.get(top.id)?.[top.next++];
      isDone.set(top.id, parent === undefined);
      if (parent === undefined) stack.pop();
      else if (!isDone.has(parent)) stack.push({ id: parent, next: 0 });
      else if (!isDone.get(parent)) {
        const message = `"${top.id}" inherits "${parent}", which leads back to it.`;
        yield warning('CIRCULAR_INHERIT', ['roles', index, 'inherits'], message);
      }
    }
  }
}

function* repeats<Item extends { id: string }>(
  items: readonly Item[],
  taken: readonly string[] = [],
): Generator<[number, Item]> {
  const seen = new Set(taken);
  for (const [index, item] of items.entries()) {
    if (seen.has(item.id)) yield [index, item];
    seen.add(item.id);
  }
}
