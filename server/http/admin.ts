import { ValidationError } from '@/lib/authz';
import { Actor } from '../access/actor';
import { mendingDesk, operatorDesk } from '../admin/operator-desk';
import { type AdminRoute, DESK_ROUTES, PLATFORM_ROUTES, TENANT_ROUTES } from '../admin/routes';
import { tenantDesk } from '../admin/tenant-desk';
import { type Description, described } from '../api-schemas/description';
import type { Method } from '../api-schemas/operation';
import { TAGS } from '../api-schemas/tags';
import { Problem } from '../problem';
import { readJson, readQuery } from './body';
import { admit, asMember } from './doors';
import { ifMatch, tagged } from './etags';
import { noContent, type Route, userRoute, visitorRoute } from './route';

type Params = { path: string[] };

export const tenantAdminRoutes = onEveryMethod(
  { tag: TAGS.admin, table: () => [...DESK_ROUTES, ...TENANT_ROUTES] },
  visitorRoute<Params & { tenant: string }>(async ({ visitor, request, params }) => {
    const { tenant, path } = params;
    const entered = await admit(visitor, tenant).catch((error: unknown) => {
      if (error instanceof ValidationError) return mendingDesk(visitor, tenant);
      // Or a client would take it for "there was nothing to delete".
      const isUnknown = error instanceof Problem && error.code === 'not_found';
      throw isUnknown ? new Problem('no_workspace', error.message) : error;
    });
    if (!(entered instanceof Actor))
      return (await serve(DESK_ROUTES, entered, request, path)) ?? noSuchRoute();
    return asMember(
      entered,
      undefined,
      async () =>
        (await serve(TENANT_ROUTES, entered, request, path)) ??
        (await serve(DESK_ROUTES, tenantDesk(entered), request, path)) ??
        noSuchRoute(),
    );
  }),
);

export const platformAdminRoutes = onEveryMethod(
  { tag: TAGS.platform, table: () => [...DESK_ROUTES, ...PLATFORM_ROUTES] },
  userRoute<Params>(
    async ({ caller, request, params: { path } }) =>
      (await serve(PLATFORM_ROUTES, caller, request, path)) ??
      (await serve(DESK_ROUTES, await operatorDesk(caller), request, path)) ??
      noSuchRoute(),
  ),
);

/** Undefined if none of the routes is for this request. */
async function serve<Who>(
  routes: readonly AdminRoute<Who>[],
  who: Who,
  request: Request,
  path: readonly string[],
): Promise<Response | undefined> {
  for (const { route, body: takesBody, answer } of routes) {
    const ids = placeholdersIn(route, request.method, path);
    if (!ids) continue;
    const { body, basis } =
      (await answer({
        ...{ who, ids, query: readQuery(request), basis: basisOf(request) },
        body: takesBody ? { ...(await readJson(request)) } : {},
      })) ?? {};
    return tagged(body === undefined ? noContent() : Response.json(body), basis);
  }
  return undefined;
}

function placeholdersIn(route: string, method: string, path: readonly string[]): string[] | null {
  const [wanted, ...pattern] = route.split(/ ?\//);
  const isPlaceholder = (index: number): boolean => pattern[index]?.startsWith('{') ?? false;
  const matches =
    wanted === (method === 'HEAD' ? 'GET' : method) &&
    pattern.length === path.length &&
    path.every((segment, index) => isPlaceholder(index) || segment === pattern[index]);
  return matches ? path.filter((_segment, index) => isPlaceholder(index)) : null;
}

/** `If-None-Match: *` saves only what is new. */
function basisOf(request: Request): string | undefined {
  return request.headers.get('if-none-match') === '*' ? '' : ifMatch(request);
}

function noSuchRoute(): never {
  throw new Problem('not_found', 'There is no such route.');
}

function onEveryMethod<Given>(
  description: Description,
  handler: Route<Given>,
): Record<Method, Route<Given>> {
  const route = described(description, handler);
  return { GET: route, POST: route, PUT: route, PATCH: route, DELETE: route };
}
