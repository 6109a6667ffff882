import { z } from 'zod';
import { conditionIssues } from './conditions/validate';
import type { Issue } from './errors';
import { coversAction, coversResource, hasWildcard } from './patterns';
import type { Definitions, Permission, Resources } from './types';

const name = z.string().min(1).max(200);

// Strict, because a misspelt `effect` or `conditions` would otherwise read as a plain grant.
const shape = z.object({
  roles: z.array(
    z.strictObject({
      id: name,
      name: name.optional(),
      description: z.string().max(2000).optional(),
      inherits: z.array(name).optional(),
      scope: name.optional(),
      permissions: z.array(
        z.strictObject({
          action: name,
          resource: name,
          scope: name.optional(),
          effect: z.enum(['allow', 'deny']).optional(),
          conditions: z.unknown().optional(),
        }),
      ),
    }),
  ),
});

export function* definitionIssues(definitions: Definitions): Generator<Issue> {
  const malformed = shape.safeParse(definitions).error?.issues ?? [];
  for (const { path, message } of malformed) {
    yield { code: 'INVALID_TYPE', path: z.core.toDotPath(path), message };
  }
  if (malformed.length > 0) return;

  const { roles, policies = [], resources } = definitions;
  if (policies.length > 0) {
    const message = 'Rule policies are not supported. Use conditional and deny permissions.';
    yield { code: 'UNSUPPORTED', path: 'policies', message };
  }

  const ids = new Set(roles.map((role) => role.id));
  const seen = new Set<string>();
  for (const [index, role] of roles.entries()) {
    const path = `roles[${index}]`;
    if (seen.has(role.id)) {
      yield { code: 'DUPLICATE_ROLE_ID', path, message: `"${role.id}" is defined twice.` };
    }
    seen.add(role.id);
    for (const parent of role.inherits?.filter((id) => !ids.has(id)) ?? []) {
      const message = `There is no role "${parent}".`;
      yield { code: 'DANGLING_INHERIT', path: `${path}.inherits`, message };
    }
    for (const [position, permission] of role.permissions.entries()) {
      yield* permissionIssues(permission, `${path}.permissions[${position}]`, resources);
    }
  }
}

function* permissionIssues(
  { action, resource, conditions }: Permission,
  path: string,
  resources: Resources | undefined,
): Generator<Issue> {
  const covered = Object.entries(resources ?? {})
    .filter(([type]) => coversResource(resource, type))
    .map(([, definition]) => definition);
  const reached = covered.filter(
    ({ actions }) => actions?.some((known) => coversAction(action, known)) ?? true,
  );

  if (resources && covered.length === 0 && !hasWildcard(resource)) {
    const message = `The catalog has no resource "${resource}".`;
    yield { code: 'UNKNOWN_RESOURCE', path: `${path}.resource`, message };
  } else if (covered.length > 0 && reached.length === 0) {
    const message = `The catalog has no action "${action}" on "${resource}".`;
    yield { code: 'UNKNOWN_ACTION', path: `${path}.action`, message };
  }
  if (conditions !== undefined) yield* conditionIssues(conditions, `${path}.conditions`, reached);
}
