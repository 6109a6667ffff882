import type { Algorithm, Attributes, Catalog, Condition, Policy, Rule } from '../types';
import type { ActionPattern, Covered, PatternsWith, ResourcePattern } from './fields';
import type { DerivedRoleOn, TypeIn } from './names';
import { buildTerms, type TermsOn } from './terms';
import { type Conditions, When } from './when';

type Some<Item> = [Item, ...Item[]];

/** Name the resources before the conditions, which may then read their attributes. */
export class RuleBuilder<C extends Catalog = Catalog, Action = '*', Type = TypeIn<C>> {
  constructor(
    private readonly rule: Pick<Rule, 'id'> & Partial<Rule>,
    private readonly groups: readonly Condition[] = [],
  ) {}

  allow(): RuleBuilder<C, Action, Type> {
    return this.#with({ effect: 'allow' });
  }

  deny(): RuleBuilder<C, Action, Type> {
    return this.#with({ effect: 'deny' });
  }

  desc(description: string): RuleBuilder<C, Action, Type> {
    return this.#with({ description });
  }

  meta(metadata: Attributes): RuleBuilder<C, Action, Type> {
    return this.#with({ metadata });
  }

  priority(priority: number): RuleBuilder<C, Action, Type> {
    return this.#with({ priority });
  }

  on<Given extends ActionPattern<C, Type>>(...actions: Some<Given>): RuleBuilder<C, Given, Type> {
    return this.#with({ actions: [...(this.rule.actions ?? []), ...actions] });
  }

  of<const Given extends Some<PatternsWith<C, Action> & string>>(
    ...resources: Given
  ): RuleBuilder<C, Action, Covered<C, Given[number]>> {
    return this.#with({ resources: [...(this.rule.resources ?? []), ...resources] });
  }

  /** Only for subjects who hold one of these derived roles on the record. */
  holding(...roles: Some<DerivedRoleOn<C, Type>>): RuleBuilder<C, Action, Type> {
    return this.#with({ holding: [...(this.rule.holding ?? []), ...roles] });
  }

  /** Limits what the rule grants, such as `{ fields: { exclude: ['salary'] } }`. */
  terms(terms: TermsOn<C, Type>): RuleBuilder<C, Action, Type> {
    return this.#with(buildTerms(terms));
  }

  forScope(...scopes: Some<string>): RuleBuilder<C, Action, Type> {
    return this.when((when) => when.scopes(...scopes));
  }

  /** All must be true. Each further `when`, `whenAny` or `forScope` narrows the rule. */
  when(conditions: Conditions<C, Type>): RuleBuilder<C, Action, Type> {
    return new RuleBuilder(this.rule, [...this.groups, When.of(conditions).buildAll()]);
  }

  whenAny(conditions: Conditions<C, Type>): RuleBuilder<C, Action, Type> {
    return new RuleBuilder(this.rule, [...this.groups, When.of(conditions).buildAny()]);
  }

  /** Unless told otherwise, it allows every action on everything, at priority 10. */
  build(): Rule {
    const rule: Rule = {
      effect: 'allow',
      priority: 10,
      actions: ['*'],
      resources: ['*'],
      ...this.rule,
    };
    const [only, ...more] = this.groups;
    if (!only) return rule;
    const all = this.groups.flatMap((group) => ('all' in group ? group.all : [group]));
    return { ...rule, conditions: more.length > 0 ? { all } : only };
  }

  #with<NewAction, NewType>(changes: Partial<Rule>): RuleBuilder<C, NewAction, NewType> {
    return new RuleBuilder({ ...this.rule, ...changes }, this.groups);
  }
}

/**
 * Each call gives a new builder.
 *
 * @example
 * policy('archive')
 *   .rule('frozen', (rule) => rule.deny().on('update').of('post').when((w) => w.resourceAttr('archived', 'eq', true)))
 *   .build();
 */
export class PolicyBuilder<C extends Catalog = Catalog> {
  constructor(private readonly policy: Policy) {}

  name(name: string): PolicyBuilder<C> {
    return this.#with({ name });
  }

  desc(description: string): PolicyBuilder<C> {
    return this.#with({ description });
  }

  version(version: number): PolicyBuilder<C> {
    return this.#with({ version });
  }

  algorithm(algorithm: Algorithm): PolicyBuilder<C> {
    return this.#with({ algorithm });
  }

  scope(scope: string): PolicyBuilder<C> {
    return this.#with({ scope });
  }

  /** Its allow rules grant, where they would otherwise only raise no objection. */
  grants(): PolicyBuilder<C> {
    return this.#with({ grants: true });
  }

  otherwise(otherwise: 'abstain' | 'deny'): PolicyBuilder<C> {
    return this.#with({ otherwise });
  }

  target<Pattern extends ResourcePattern<C> = '*'>(targets: {
    actions?: readonly NoInfer<ActionPattern<C, Covered<C, Pattern>>>[];
    resources?: readonly Pattern[];
    roles?: readonly string[];
  }): PolicyBuilder<C> {
    return this.#with({ targets: { ...this.policy.targets, ...targets } });
  }

  rule(id: string, write: (rule: RuleBuilder<C>) => { build(): Rule }): PolicyBuilder<C> {
    const blank = new RuleBuilder<C>({ id });
    const written = write(blank);
    // A callback that dropped its result would allow everything.
    if (written === blank)
      throw new TypeError(`The rule "${id}" says nothing. Return the result of its last call.`);
    return this.addRule(written.build());
  }

  addRule(rule: Rule): PolicyBuilder<C> {
    return this.#with({ rules: [...this.policy.rules, rule] });
  }

  build(): Policy {
    return this.policy;
  }

  #with(changes: Partial<Policy>): PolicyBuilder<C> {
    return new PolicyBuilder({ ...this.policy, ...changes });
  }
}
