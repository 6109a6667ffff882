import { FilterError } from '../errors';
import type { FilterLeaf, Plan, RelationTest, Residual } from './filter';
import { and, or, type Part, through } from './simplify';

export type ResidualOptions = {
  /**
   * Asks for a residual in place of a `FilterError`. Once it has been called, the filter selects
   * more rows than are allowed, and each must still pass `can`.
   */
  onResidual?: (comparison: string) => void;
};

/** Says why a renderer cannot express a test on records of `resource`, if it cannot. */
type Objection = (
  test: Exclude<FilterLeaf, RelationTest | Residual>,
  resource: string,
) => string | false;

/** The plan's condition without what the renderer cannot express. */
export function expressible(
  plan: Plan,
  { onResidual }: ResidualOptions,
  objection: Objection,
): Part {
  if (plan.kind === 'always' || plan.kind === 'never') return plan.kind === 'always';
  let isWidened = false;

  function widen(part: Part, resource: string): Part {
    if (typeof part === 'boolean') return part;
    if ('all' in part) return regroup(part, part.all, and, resource);
    if ('any' in part) return regroup(part, part.any, or, resource);
    if ('where' in part) return through(part, part.quantifier, widen(part.where, part.resource));

    const comparison = 'residual' in part ? part.residual : objection(part, resource);
    if (comparison === false) return part;
    if (!onResidual) throw new FilterError(comparison);
    onResidual(comparison);
    isWidened = true;
    return true;
  }

  function regroup(group: Part, parts: readonly Part[], join: typeof and, resource: string): Part {
    const widened = parts.map((part) => widen(part, resource));
    return isWidened ? join(widened) : group;
  }

  return widen(plan.condition, plan.resource);
}

/** Where the subject holds any of the roles. */
export function locationsIn(plan: Plan, roles: readonly string[]): string[] {
  const byRole = new Map(Object.entries((plan.kind === 'conditional' && plan.locations) || {}));
  return [...new Set(roles.flatMap((role) => byRole.get(role) ?? []))];
}
