import type { Listed } from './route-files';

/**
 * Gives each operation its id, and refuses two declarations of one route or one id. An undeclared
 * route gives way instead: to a declaration of the same route, and by going without an id.
 */
export function identify(operations: readonly Listed[]): Listed[] {
  const [routes, ids] = [new Map<string, Listed>(), new Map<string, Listed>()];
  const identified = new Map<Listed, Listed>();
  const declaredFirst = operations.toSorted(
    (one, other) => Number(one.isUndeclared ?? false) - Number(other.isUndeclared ?? false),
  );

  for (const operation of declaredFirst) {
    // `{id}` and `{noteId}` match the same requests.
    const route = operation.route.replace(/{[^}]*}/g, '{}');
    const id = operation.operationId ?? defaultId(operation.route);
    const [sameRoute, sameId] = [routes.get(route), ids.get(id)];
    if (sameRoute && operation.isUndeclared) continue;
    if (sameRoute)
      throw new Error(
        `${nameOf(sameRoute)} and ${nameOf(operation)} declare the same route. Remove one, or move it to another path.`,
      );
    if (sameId && !operation.isUndeclared)
      throw new Error(
        `${nameOf(sameId)} and ${nameOf(operation)} both have the operationId "${id}". Declare another operationId for one.`,
      );
    routes.set(route, operation);
    if (!sameId) ids.set(id, operation);
    identified.set(operation, { ...operation, operationId: sameId ? undefined : id });
  }
  return operations.flatMap((operation) => identified.get(operation) ?? []);
}

/** `GET /api/t/{tenant}/members` gives `getTTenantMembers`. */
export function defaultId(route: string): string {
  return route
    .toLowerCase()
    .replace(' /api', '')
    .replace(/[^a-z\d]+(.?)/g, (_gap, next: string) => next.toUpperCase());
}

export function nameOf({ route, file }: Listed): string {
  return file ? `${route} (${file})` : route;
}
