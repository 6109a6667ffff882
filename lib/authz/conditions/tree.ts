import { coversAction, coversResource, coversScope } from '../patterns';
import type { Condition, Operator, Role } from '../types';
import { allOf, anyOf, type Formula } from './logic';
import { type Operand, type Path, parseOperand } from './paths';

/** Holds when the comparison comes out exactly as `expect`. Unknown therefore never holds. */
export type Test = { left: { path: Path }; operator: Operator; right: Operand; expect: boolean };

/** The two-valued tree that the check, the filter and the PermissionMap are all read from. */
export type Tree = Formula<Test> | boolean;

/** Allowed when some grant is true and every deny is false, so an unknown deny still denies. */
export function decisionTree(
  roles: readonly Role[],
  scope: string | undefined,
  action: string,
  type: string,
): Tree {
  const matching = roles
    .flatMap((role) => role.permissions)
    .filter(
      (permission) =>
        coversScope(permission.scope, scope) &&
        coversAction(permission.action, action) &&
        coversResource(permission.resource, type),
    );
  const grants = matching.filter((permission) => permission.effect !== 'deny');
  const denies = matching.filter((permission) => permission.effect === 'deny');
  return allOf<Test>([
    anyOf<Test>(grants.map((grant) => comesOut(true, grant.conditions))),
    ...denies.map((deny) => comesOut(false, deny.conditions)),
  ]);
}

/** The tree for "this three-valued condition is exactly `expect`", by De Morgan's laws. */
function comesOut(expect: boolean, condition: Condition | undefined): Tree {
  if (condition === undefined) return expect;
  if ('none' in condition) return comesOut(!expect, { any: condition.none });
  if ('all' in condition) {
    return (expect ? allOf : anyOf)<Test>(condition.all.map((part) => comesOut(expect, part)));
  }
  if ('any' in condition) {
    return (expect ? anyOf : allOf)<Test>(condition.any.map((part) => comesOut(expect, part)));
  }
  const { field, operator, value } = condition;
  return { left: { path: field.split('.') }, operator, right: parseOperand(value), expect };
}
