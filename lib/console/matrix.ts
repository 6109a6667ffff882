import { isWithin } from '../authz/fields/terms';
import { coversAction, coversResource } from '../authz/patterns';
import { withInherited } from '../authz/roles';
import type { FieldList, Permission, Role } from '../authz/types';
import type { ResourceWords, Vocabulary } from './vocabulary';

export type Cell = { resource: string; action: string };

/** How far some permissions reach in a cell. A deny counts first, as it does in a check. */
export type Coverage = 'all' | 'some' | 'denied' | 'none';

export function isIn({ action, resource }: Cell, permission: Permission): boolean {
  return coversAction(permission.action, action) && coversResource(permission.resource, resource);
}

export function coverageOf(cell: Cell, permissions: readonly Permission[]): Coverage {
  const here = permissions.filter((one) => isIn(cell, one));
  const isOutright = ({ conditions, holding }: Permission): boolean => !conditions && !holding;
  const [denies, grants] = [
    here.filter(({ effect }) => effect === 'deny'),
    here.filter(({ effect }) => effect !== 'deny'),
  ];
  if (denies.some(isOutright) || (denies.length > 0 && grants.length === 0)) return 'denied';
  if (grants.length === 0) return 'none';
  const isWhole = ({ fields: { include = ['*'], exclude = [] } = {} }: Permission): boolean =>
    include.includes('*') && exclude.length === 0;
  return denies.length === 0 && grants.some((one) => isOutright(one) && isWhole(one))
    ? 'all'
    : 'some';
}

/** Takes one cell out. A wildcard that covers it is written out for the others that it covers. */
export function withoutCell(
  cell: Cell,
  permissions: readonly Permission[],
  { resources }: Vocabulary,
): Permission[] {
  const others = Object.entries(resources)
    .flatMap(([resource, { actions }]) => actions.map((action) => ({ action, resource })))
    .filter(({ action, resource }) => action !== cell.action || resource !== cell.resource);
  return permissions.flatMap((one) =>
    isIn(cell, one)
      ? others.filter((other) => isIn(other, one)).map((other) => ({ ...one, ...other }))
      : one,
  );
}

/** Nearest first, without the role itself. */
export function ancestorsOf(role: Role, roles: readonly Role[]): Role[] {
  const byId = new Map([...roles, role].map((one) => [one.id, { ...one, scope: undefined }]));
  return [...withInherited(byId, [role.id], undefined).keys()]
    .slice(1)
    .flatMap((id) => byId.get(id) ?? []);
}

/**
 * The list that opens just these fields, or undefined for all that are not restricted. What the
 * earlier list says of parts of them, which only a file can name, is kept.
 */
export function fieldListFor(
  open: readonly string[],
  { fields, restricted }: ResourceWords,
  earlier: FieldList = {},
): FieldList | undefined {
  const partsIn = (paths: readonly string[] = []): string[] =>
    paths.filter((path) => path !== '*' && !fields.includes(path));
  const plain = fields.filter((field) => !restricted.some((lock) => isWithin(field, lock)));
  const listed = plain.every((field) => open.includes(field))
    ? ['*', ...open.filter((field) => !plain.includes(field))]
    : open;
  const include = [...listed, ...partsIn(earlier.include)];
  // A field that is closed may lie within one that is open.
  const closed = plain.filter(
    (field) => !open.includes(field) && open.some((outer) => isWithin(field, outer)),
  );
  const exclude = [...closed, ...partsIn(earlier.exclude)];
  if (exclude.length > 0) return { include, exclude };
  return include.join() === '*' ? undefined : { include };
}

/** In columns: each role stands to the right of all that it inherits. */
export function generationsOf(roles: readonly Role[]): Role[][] {
  const columns: Role[][] = [];
  for (let left = roles; left.length > 0; ) {
    const waiting = new Set(left.map(({ id }) => id));
    const ready = left.filter(({ inherits = [] }) => !inherits.some((id) => waiting.has(id)));
    // Roles that inherit from each other share the last column.
    const column = ready.length > 0 ? ready : [...left];
    columns.push(column);
    left = left.filter((role) => !column.includes(role));
  }
  return columns;
}
