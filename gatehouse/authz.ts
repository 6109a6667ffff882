// The policy engine. It does no I/O, so it can be imported anywhere.

/**
 * Declare resources, and get builders that know their actions and attributes.
 *
 * @example
 * const { catalog, bundle } = defineCatalog({ resources: { note } });
 * const author = bundle((may) => may.grant('update', 'note', (is) => is.isOwner()));
 */
export { type Conditions, defineCatalog } from '@/lib/authz';

/**
 * Run the engine on definitions of your own, apart from the app's.
 *
 * @example
 * compile({ roles }).for({ id: 'ada', roles: ['viewer'] }).can('read', 'note');
 */
export {
  compile,
  createEngine,
  HttpStoreError,
  httpStore,
  memoryStore,
  readPolicyFile,
  ValidationError,
  validate,
  validatePolicy,
  validateRoles,
} from '@/lib/authz';

/**
 * Turn a plan into a database filter, for a query that no guarded model makes.
 *
 * @example
 * const where = toPrismaWhere(filter, options);
 */
export { FilterError, toPrismaWhere, toSql } from '@/lib/authz';

/**
 * Read definitions, to describe them to someone.
 *
 * @example
 * const paths = comparisonsIn(permission.conditions).map(({ field }) => field);
 */
export { comparisonsIn, coversAction, coversResource, withInherited } from '@/lib/authz';

/**
 * Read a PermissionMap outside React.
 *
 * @example
 * isPermitted(map, { scope: 'acme', action: 'create', resource: 'note' });
 */
export { isPermitted, permissionKey } from '@/lib/authz';

/**
 * The engine's types, such as `Role`, `Policy`, `Permission`, `Plan` and `PermissionMap`.
 *
 * @example
 * const auditor: Role = { id: 'auditor', permissions: [{ action: 'read', resource: 'auditLog' }] };
 */
export type * from '@/lib/authz';
