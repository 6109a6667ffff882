import type { ActionOn, CheckIn, ResourceOf, TypeIn } from './builders/names';
import { type Facts, UNKNOWN } from './conditions/facts';
import { allOf } from './conditions/logic';
import type { Leaf } from './conditions/tree';
import { narrowed, type Rulings } from './decision/tables';
import { justify } from './decision/verdict';
import type { Case } from './explain/conditions';
import { explain } from './explain/explain';
import { derivedRoles } from './explain/roles';
import type { Explanation } from './explain/types';
import { grantsOf, type Use } from './fields/grants';
import { NO_RIGHTS, type Rights } from './fields/rights';
import type { Plan } from './filters/filter';
import { type Need, needsOf } from './filters/needs';
import { toPlan } from './filters/plan';
import { type PermissionCheck, type PermissionMap, toPermissionMap } from './permission-map';
import type { Catalog, Decision, Resource } from './types';

/** What one subject may do in one scope. Make it once a request, with `authz.for`. */
export type Access<C extends Catalog = Catalog> = {
  /** The roles held here, inherited ones included and located ones not. */
  readonly roles: readonly string[];
  /** What `only` was given on the way to this access. Whoever makes it anew applies them again. */
  readonly narrowings?: readonly Narrowing[];

  /**
   * Given a record, answers for it. Given a type, answers for every record of the type.
   *
   * @example
   * access.can('update', { type: 'document', id, attributes: { authorId } });
   */
  can: Ask<C, boolean>;
  /** The answer of `can`, with the reason and what decided. */
  check: Ask<C, Decision>;
  /** Traces every policy, rule and condition. It shows values, so keep it from end users. */
  explain: Ask<C, Explanation>;

  /** Whether a record of the type could be allowed. Right for showing a control, not for a guard. */
  canSome<Type extends TypeIn<C>>(action: ActionOn<C, Type>, type: Type): boolean;
  /**
   * Which records are allowed, as data for `toPrismaWhere` and `toSql`. With `use`, only those of
   * them on which the subject's grants allow that much.
   *
   * @example
   * access.plan('read', 'employee', { fields: ['salary'] }); // the rows to sort by salary
   */
  plan<Type extends TypeIn<C>>(action: ActionOn<C, Type>, type: Type, use?: Use): Plan;
  /** The fields that the action opens on this record: none, if the action is not allowed on it. */
  fields: Ask<C, Rights>;
  /** The relations to load with a record, so that `can` and `fields` meet nothing unknown. */
  needs<Type extends TypeIn<C>>(action: ActionOn<C, Type>, type: Type): Need[];
  /** `fields` and `needs` for rows that the plan has selected, without deciding that again. */
  selected<Type extends TypeIn<C>>(action: ActionOn<C, Type>, type: Type): Selected;
  /** The derived roles that the subject holds on the record. */
  resolvedRoles<Type extends TypeIn<C>>(resource: ResourceOf<C, Type, never>): string[];

  /**
   * Answers many checks at once. One with a `resourceId` answers for that record's `attributes`;
   * one without answers `canSome`. Where two checks make one key, false wins.
   */
  permissions(checks: readonly CheckIn<C>[]): PermissionMap;

  /**
   * The same access, but with nothing granted for an action and type that `isKept` refuses.
   *
   * @example
   * access.only((action) => action === 'read');
   */
  only(isKept: Narrowing): Access<C>;
};

export type Narrowing = (action: string, type: string) => boolean;

export type Selected = {
  /** All that some row may open. */
  atMost: Rights;
  /** Every row opens just that, so nothing of it need be loaded to ask. */
  isUniform: boolean;
  needs: Need[];
  /** What `admits` reads of included records, for the relations that have a sub-scope. */
  related: Need[];
  fields(record: Resource): Rights;
};

type Ask<C extends Catalog, Answer> = <Type extends TypeIn<C>, Action extends ActionOn<C, Type>>(
  action: Action,
  resource: Type | ResourceOf<C, Type, Action>,
) => Answer;

/** The same subject's access in another scope, if that can be known from here. */
export type Rebind = (facts: Facts, scope: string) => Access | undefined;

export class BoundAccess implements Access {
  constructor(
    private readonly table: Rulings,
    private readonly facts: Facts,
    private readonly rebind: Rebind,
    readonly narrowings?: readonly Narrowing[],
  ) {}

  get roles(): readonly string[] {
    return this.table.standing.roleLists[0] ?? [];
  }

  can(action: string, resource: Resource | string): boolean {
    if (typeof resource !== 'string') {
      return this.table.ruling(action, resource.type).holds(this.facts, resource);
    }
    const { tree } = this.table.ruling(action, resource);
    return typeof tree === 'boolean' ? tree : this.plan(action, resource).kind === 'always';
  }

  check(action: string, resource: Resource | string): Decision {
    const { ruling, facts, record } = this.#case(action, resource);
    const allowed = this.can(action, resource);
    if (!allowed && typeof resource === 'string' && this.canSome(action, resource)) {
      const reason = `Whether "${action}" is allowed on ${resource} depends on the record.`;
      return { allowed, effect: 'deny', reason };
    }
    return justify(allowed, ruling, facts, record);
  }

  explain(action: string, resource: Resource | string): Explanation {
    return explain(this.#case(action, resource), this.check(action, resource));
  }

  canSome(action: string, type: string): boolean {
    return this.plan(action, type).kind !== 'never';
  }

  plan(action: string, type: string, use?: Use): Plan {
    const ruling = this.table.ruling(action, type);
    const tree = use ? allOf<Leaf>([ruling.tree, grantsOf(ruling).allowing(use)]) : ruling.tree;
    return toPlan(tree, type, this.facts);
  }

  fields(action: string, resource: Resource | string): Rights {
    const { ruling, facts, record } = this.#case(action, resource);
    const grants = grantsOf(ruling);
    return this.can(action, resource) ? grants.on(facts, record) : NO_RIGHTS;
  }

  needs(action: string, type: string): Need[] {
    const ruling = this.table.ruling(action, type);
    if (ruling.tree === false) return [];
    return needsOf([ruling.tree, ...grantsOf(ruling).trees], this.facts);
  }

  selected(action: string, type: string): Selected {
    const grants = grantsOf(this.table.ruling(action, type));
    const { atMost, trees, subScopes } = grants;
    if (subScopes.length === 0 && trees.every((tree) => tree === true)) {
      return { atMost, isUniform: true, needs: [], related: [], fields: () => atMost };
    }
    return {
      atMost,
      isUniform: false,
      needs: needsOf(trees, this.facts),
      related: needsOf(subScopes, this.facts),
      fields: (record) => grants.on(this.facts, record),
    };
  }

  resolvedRoles(resource: Resource): string[] {
    return derivedRoles(this.#case('', resource));
  }

  permissions(checks: readonly PermissionCheck[]): PermissionMap {
    return toPermissionMap(
      checks,
      checks.map((check) => this.#answer(check)),
    );
  }

  only(isKept: Narrowing): Access {
    const rebind: Rebind = (facts, scope) => this.rebind(facts, scope)?.only(isKept);
    const narrowings = [...(this.narrowings ?? []), isKept];
    return new BoundAccess(narrowed(this.table, isKept), this.facts, rebind, narrowings);
  }

  #answer({ action, resource, resourceId, attributes, scope }: PermissionCheck): boolean {
    const isHere = scope === undefined || scope === this.facts.scope;
    const access = isHere ? this : this.rebind(this.facts, scope);
    if (!access) return false;
    if (resourceId === undefined) return access.canSome(action, resource);
    return access.can(action, { type: resource, id: resourceId, attributes });
  }

  /** A type stands for a record of which nothing is known. */
  #case(action: string, resource: Resource | string): Case {
    const isType = typeof resource === 'string';
    const record = isType ? { type: resource } : resource;
    const facts = isType ? { ...this.facts, source: NO_RECORD } : this.facts;
    return { ruling: this.table.ruling(action, record.type), facts, record };
  }
}

const NO_RECORD: Facts['source'] = { load: () => UNKNOWN, evaluate: () => undefined };
