import { LRUCache } from 'lru-cache';
import { Access } from './access';
import { ValidationError } from './errors';
import { assignedRoles, withInherited } from './roles';
import { DecisionTable } from './table';
import type { Context, Definitions, Subject } from './types';
import { definitionIssues } from './validate';

export type Authz = { for(subject: Subject, context?: Context): Access };

const MAX_TABLES = 1000;

/**
 * Validates the definitions and returns the engine for them.
 *
 * @example
 * const authz = compile({ roles: [{ id: 'viewer', permissions: [{ action: 'read', resource: 'document' }] }] });
 * authz.for({ id: 'ada', roles: ['viewer'] }).can('read', 'document'); // true
 *
 * @throws {ValidationError} with every issue found.
 */
export function compile(definitions: Definitions): Authz {
  const issues = [...definitionIssues(definitions)];
  if (issues.length > 0) throw new ValidationError(issues);

  // Tables are built lazily, so a later change to the caller's objects must not reach them.
  const { roles, resources = {} } = structuredClone(definitions);
  const rolesById = new Map(roles.map((role) => [role.id, role]));
  const tables = new LRUCache<string, DecisionTable>({ max: MAX_TABLES });

  function accessFor(subject: Subject, context: Context = {}): Access {
    const { scope } = context;
    const assigned = assignedRoles(subject, scope).sort();
    const key = JSON.stringify([scope, assigned]);
    let table = tables.get(key);
    if (!table) {
      table = new DecisionTable(withInherited(rolesById, assigned, scope), scope, resources);
      tables.set(key, table);
    }
    const inScope = (other: string): Access => accessFor(subject, { ...context, scope: other });
    return new Access(subject, context, table, inScope);
  }

  return { for: accessFor };
}
