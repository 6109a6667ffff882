import 'server-only';
import { unstable_rethrow } from 'next/navigation';
import type { Actor } from '../access/actor';
import { enterTenant } from '../access/enter';
import { type Caller, validateToken } from '../credentials/validate';
import { Problem } from '../problem';
import { cookieCaller, currentClient } from './caller';
import { type Guard, type Mark, marked, passGuard } from './doors';
import { toProblem } from './failure';
import { changesState, crossSiteRefusal, isCrossSite } from './origin';
import { problemResponse } from './problem-response';

type Route<Params> = (request: Request, context: { params: Promise<Params> }) => Promise<Response>;

type Handler<Given, Params> = (
  given: Given & { request: Request; params: Params },
) => Response | Promise<Response>;

/** A route for anyone. It still refuses cross-site writes, and answers errors as problem+json. */
export function publicRoute<Params>(handle: Handler<unknown, Params>): Route<Params> {
  return answering('public', ({ request, params }) => {
    requireSameSite(request);
    return handle({ request, params });
  });
}

/** A route for a signed-in user, by session cookie or bearer token. */
export function userRoute<Params>(handle: Handler<{ caller: Caller }, Params>): Route<Params> {
  return answering('guarded', async ({ request, params }) => {
    const caller = await authenticate(request);
    if (!caller) throw new Problem('unauthenticated', 'Sign in, or send a valid access token.');
    return handle({ request, params, caller });
  });
}

/** A route under `[tenant]`, for its members. `guard`, or the service that it calls, checks the action. */
export function tenantRoute<Params = unknown>(
  handle: Handler<{ actor: Actor }, Params>,
  guard?: Guard,
): Route<Params & { tenant: string }> {
  return userRoute(async ({ request, params, caller }) =>
    handle({ request, params, actor: passGuard(await enterTenant(caller, params.tenant), guard) }),
  );
}

export function noContent(): Response {
  return new Response(null, { status: 204 });
}

/** Other schemes are left alone: a proxy's Basic credentials arrive beside the cookie. */
export function bearerToken({ headers }: Request): string | undefined {
  const [scheme, ...token] = headers.get('authorization')?.split(/\s+/) ?? [];
  return scheme?.toLowerCase() === 'bearer' ? token.join(' ') : undefined;
}

/** A bad bearer token never falls back to the cookie, whose origin was then not checked. */
async function authenticate(request: Request): Promise<Caller | null> {
  const token = bearerToken(request);
  if (token !== undefined) return validateToken('access', token, await currentClient());
  requireSameSite(request);
  return cookieCaller();
}

function requireSameSite({ method, headers }: Request): void {
  if (changesState(method) && isCrossSite(headers)) throw crossSiteRefusal();
}

function answering<Params>(mark: Mark, handle: Handler<unknown, Params>): Route<Params> {
  return marked<Route<Params>>(mark, async (request, context) => {
    let response: Response;
    try {
      response = await handle({ request, params: await context.params });
    } catch (error) {
      unstable_rethrow(error);
      response = problemResponse(await toProblem(error));
    }
    response.headers.set('cache-control', 'no-store');
    return response;
  });
}
