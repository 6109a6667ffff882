import 'server-only';
import { AsyncLocalStorage } from 'node:async_hooks';
import { CALLER_HEADER } from '@/lib/forms';
import type { Actor } from '../access/actor';
import { looksLikeApiKey } from '../api-keys/format';
import { validateApiKey } from '../api-keys/validate';
import { described, descriptionOf } from '../api-schemas/description';
import type { Callers } from '../api-schemas/operation';
import type { Caller, Visitor } from '../caller';
import { Problem } from '../problem';
import { settings } from '../settings';
import { MAX_PUBLIC_BODY_BYTES, receive } from './body';
import { cookieCaller, currentClient, tokenCaller } from './caller';
import { admit, asMember, asUser, type Guard, type Mark, marked, type Openness } from './doors';
import { rethrowNavigation, toProblem } from './failure';
import { requireMadeFor } from './made-for';
import { changesState, crossSiteRefusal, isCrossSite } from './origin';
import { problemResponse } from './problem-response';
import { withRequestKey } from './request-key';

export type Route<Params> = (
  request: Request,
  context: { params: Promise<Params> },
) => Promise<Response>;

type Handler<Given, Params> = (
  given: Given & { request: Request; params: Params },
) => Response | Promise<Response>;

/** In place of the usual limit on a body. */
type Limits = { maxBytes?: number };

/** A route for anyone. It still refuses cross-site writes, and answers errors as problem+json. */
export function publicRoute<Params>(
  handle: Handler<unknown, Params>,
  { maxBytes }: Limits = {},
): Route<Params> {
  // A handler that declares no body reads it itself, with a limit of its own.
  const limit = maxBytes ?? (descriptionOf(handle).declared?.body && MAX_PUBLIC_BODY_BYTES);
  return wrapping('anyone', handle, async ({ request, params }) => {
    requireSameSite(request);
    if (limit !== undefined) await receive(request, limit);
    return handle({ request, params });
  });
}

/** A route for a signed-in user, by session cookie or access token. No API key opens it. */
export function userRoute<Params>(
  handle: Handler<{ caller: Caller }, Params>,
  { maxBytes, ...openness }: Limits & Openness = {},
): Route<Params> {
  return wrapping('user', handle, async ({ request, params }) => {
    const caller = await authenticate(request, maxBytes);
    if ('fingerprint' in caller)
      return asUser(caller, openness, () => handle({ request, params, caller }));
    throw new Problem('forbidden', 'An API key opens only the routes of its own workspace.');
  });
}

/**
 * A route under `[tenant]`, for its members and its API keys. `guard`, or the service that it calls,
 * checks the action.
 */
export function tenantRoute<Params = unknown>(
  handle: Handler<{ actor: Actor }, Params>,
  guard?: Guard,
  { maxBytes }: Limits = {},
): Route<Params & { tenant: string }> {
  return wrapping('member', handle, async ({ request, params }) => {
    const actor = await admit(await authenticate(request, maxBytes), params.tenant);
    return asMember(actor, guard, () => handle({ request, params, actor }));
  });
}

/** A route for a user or an API key, whose service finds the tenant and checks everything. */
export function visitorRoute<Params>(
  handle: Handler<{ visitor: Caller | Visitor }, Params>,
): Route<Params> {
  return wrapping('member', handle, async ({ request, params }) =>
    handle({ request, params, visitor: await authenticate(request) }),
  );
}

/** A route that only an API key opens, in the key's own tenant. */
export function keyRoute(handle: Handler<{ actor: Actor }, unknown>): Route<unknown> {
  return wrapping('key', handle, async ({ request, params }) => {
    const visitor: Visitor | undefined = looksLikeApiKey(bearerToken(request) ?? '')
      ? await authenticate(request)
      : undefined;
    if (!visitor?.key)
      throw new Problem('unauthenticated', 'Send an API key as Authorization: Bearer.');
    const actor = await admit(visitor, visitor.key.tenantSlug);
    return asMember(actor, undefined, () => handle({ request, params, actor }));
  });
}

/** To a path of this app, or to a whole address. */
export function seeOther(where: string): Response {
  const location = new URL(where, settings().appUrl).href;
  return new Response(null, { status: 303, headers: { location } });
}

export function noContent(): Response {
  return new Response(null, { status: 204 });
}

/** Other schemes are left alone: a proxy's Basic credentials arrive beside the cookie. */
export function bearerToken({ headers }: Request): string | undefined {
  const [scheme, ...token] = headers.get('authorization')?.split(/\s+/) ?? [];
  return scheme?.toLowerCase() === 'bearer' ? token.join(' ') : undefined;
}

/** For a public route that serves a signed-in user differently. An API key is nobody here. */
export function optionalCaller(request: Request): Promise<Caller | null> {
  const token = bearerToken(request);
  return token === undefined ? cookieCaller() : tokenCaller('access', token);
}

/** For a long download: it breaks off once the session, key or impersonation that asked has ended. */
export function whileSignedIn<Chunk>(
  request: Request,
  { user }: Visitor,
  chunks: AsyncIterable<Chunk>,
): AsyncIterable<Chunk> {
  // The stream is read after the handler has returned.
  const identifyAgain = AsyncLocalStorage.bind(() => identify(request));
  return (async function* () {
    for await (const chunk of chunks) {
      if ((await identifyAgain())?.user.id !== user.id) throw unauthenticated();
      yield chunk;
    }
  })();
}

async function authenticate(request: Request, maxBytes?: number): Promise<Caller | Visitor> {
  // A stranger does not get to send a large body.
  if (maxBytes !== undefined && !(await identify(request))) throw unauthenticated();
  // Or a client could hold its body back, and act long after it was revoked.
  if (changesState(request.method)) await receive(request, maxBytes);
  const caller = await identify(request);
  if (!caller) throw unauthenticated();
  requireMadeFor(caller, request.headers.get(CALLER_HEADER));
  return caller;
}

function unauthenticated(): Problem {
  return new Problem('unauthenticated', 'Sign in, or send a valid access token or API key.');
}

/** A bad bearer token never falls back to the cookie, whose origin was then not checked. */
async function identify(request: Request): Promise<Caller | Visitor | null> {
  const token = bearerToken(request);
  if (token === undefined) {
    requireSameSite(request);
    return cookieCaller();
  }
  if (looksLikeApiKey(token)) return validateApiKey(token, await currentClient());
  return tokenCaller('access', token);
}

function requireSameSite({ method, headers }: Request): void {
  if (changesState(method) && isCrossSite(headers)) throw crossSiteRefusal();
}

/** A route that runs `wrapped`, and keeps what `handle` declares. */
function wrapping<Params>(
  callers: Callers,
  handle: object,
  wrapped: Handler<unknown, Params>,
): Route<Params> {
  const route = answering(callers === 'anyone' ? 'public' : 'guarded', wrapped);
  return described({ ...descriptionOf(handle), callers }, route);
}

/** Answers errors as problem+json, and lets nothing be cached. */
export function answering<Params>(mark: Mark, handle: Handler<unknown, Params>): Route<Params> {
  const route = marked<Route<Params>>(mark, async (request, context) => {
    let response: Response;
    try {
      const params = await context.params;
      response = await withRequestKey(request, () => handle({ request, params }));
    } catch (error) {
      await rethrowNavigation(error);
      response = problemResponse(await toProblem(error));
    }
    response.headers.set('cache-control', 'no-store');
    return response;
  });
  const callers = mark === 'public' ? 'anyone' : undefined;
  return described({ ...descriptionOf(handle), callers }, route);
}
