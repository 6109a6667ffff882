import { LRUCache } from 'lru-cache';
import { type Predicate, toPredicate } from './conditions/predicate';
import { decisionTree, type Tree } from './conditions/tree';
import type { ResourceDefinition, Resources, Role } from './types';

export type Decision = { tree: Tree; holds: Predicate; definition: ResourceDefinition | undefined };

const MAX_DECISIONS = 1000;

/** The decisions for one set of roles in one scope, compiled on first use. Subjects share it. */
export class DecisionTable {
  readonly roleIds: readonly string[];
  readonly #decisions = new LRUCache<string, Decision>({
    maxSize: MAX_DECISIONS,
    sizeCalculation: () => 1,
  });

  constructor(
    private readonly roles: readonly Role[],
    private readonly scope: string | undefined,
    private readonly resources: Resources,
  ) {
    this.roleIds = Object.freeze(roles.map((role) => role.id));
  }

  decision(action: string, type: string): Decision {
    const key = `${action.length}:${action}${type}`;
    let decision = this.#decisions.get(key);
    if (!decision) {
      const tree = decisionTree(this.roles, this.scope, action, type);
      const definition = Object.hasOwn(this.resources, type) ? this.resources[type] : undefined;
      decision = { tree, holds: toPredicate(tree, definition), definition };
      this.#decisions.set(key, decision);
    }
    return decision;
  }
}
