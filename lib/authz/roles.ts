import { coversScope } from './patterns';
import type { Role, Subject } from './types';

/** The subject's base roles plus those assigned in this scope, before inheritance. */
export function assignedRoles(subject: Subject, scope: string | undefined): string[] {
  const inScope = (subject.scopedRoles ?? []).filter(
    (assignment) => assignment.scope !== undefined && coversScope(assignment.scope, scope),
  );
  return [...subject.roles, ...inScope.map((assignment) => assignment.role)];
}

/** The named roles and all that they inherit. Unknown and out-of-scope roles pass on nothing. */
export function withInherited(
  roles: ReadonlyMap<string, Role>,
  ids: readonly string[],
  scope: string | undefined,
): Role[] {
  const held: Role[] = [];
  // Iterating a Set also visits what is added meanwhile, once each, so cycles end.
  const reached = new Set(ids);
  for (const id of reached) {
    const role = roles.get(id);
    if (!role || !coversScope(role.scope, scope)) continue;
    held.push(role);
    for (const parent of role.inherits ?? []) reached.add(parent);
  }
  return held;
}
