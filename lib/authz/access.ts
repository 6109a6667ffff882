import type { Facts } from './conditions/paths';
import { type Plan, toPlan } from './filters/plan';
import { type PermissionCheck, type PermissionMap, permissionKey } from './permission-map';
import type { DecisionTable } from './table';
import type { Context, Resource, Subject } from './types';

/** What one subject may do in one scope. Make it once a request, with `authz.for`. */
export class Access {
  /** The roles held here, inherited ones included. */
  readonly roles: readonly string[];

  constructor(
    private readonly subject: Subject,
    private readonly context: Context,
    private readonly table: DecisionTable,
    private readonly inScope: (scope: string) => Access,
  ) {
    this.roles = table.roleIds;
  }

  /**
   * Given a record, answers for it. Given a type, answers for every record of the type.
   *
   * @example
   * access.can('update', { type: 'document', id, attributes: { authorId } });
   */
  can(action: string, resource: Resource | string): boolean {
    if (typeof resource === 'string') return this.plan(action, resource).kind === 'always';
    return this.table.decision(action, resource.type).holds(this.facts(action), resource);
  }

  /** Whether a record of the type could be allowed. Right for showing a control, not for a guard. */
  canSome(action: string, type: string): boolean {
    return this.plan(action, type).kind !== 'never';
  }

  /** Which records are allowed, as data for `toPrismaWhere`. */
  plan(action: string, type: string): Plan {
    const { tree, definition } = this.table.decision(action, type);
    return toPlan(tree, { facts: this.facts(action), type, definition });
  }

  /**
   * Answers many checks at once. One with a `resourceId` answers for that record's `attributes`;
   * one without answers `canSome`. Where two checks make one key, false wins.
   */
  permissions(checks: readonly PermissionCheck[]): PermissionMap {
    const map: Record<string, boolean> = {};
    for (const check of checks) {
      const key = permissionKey(check);
      map[key] = map[key] !== false && this.answer(check);
    }
    return map;
  }

  private answer({ action, resource, resourceId, attributes, scope }: PermissionCheck): boolean {
    const access = scope === undefined || scope === this.context.scope ? this : this.inScope(scope);
    if (resourceId === undefined) return access.canSome(action, resource);
    return access.can(action, { type: resource, id: resourceId, attributes });
  }

  private facts(action: string): Facts {
    const { scope, environment } = this.context;
    return { subject: { ...this.subject, roles: this.roles }, action, scope, environment };
  }
}
