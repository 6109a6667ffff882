import 'server-only';
import { described } from '../api-schemas/description';
import { OAUTH } from '../api-schemas/oauth';
import type { Declaration } from '../api-schemas/operation';
import type { Client } from '../client';
import { looksLikeToken, randomToken } from '../crypto/tokens';
import type { App } from '../database/generated/client';
import { authenticateApp } from '../oauth/authenticate';
import { OAuthError } from '../oauth/errors';
import type { Problem } from '../problem';
import { hasType, MAX_PUBLIC_BODY_BYTES, receive } from './body';
import { currentClient } from './caller';
import { readCookie, writeCookie } from './cookies';
import type { Mark } from './doors';
import { toProblem } from './failure';
import { answering, noContent, type Route } from './route';

/** These routes read no cookie, so a page of any origin may call them. */
const FROM_ANYWHERE = {
  'access-control-allow-origin': '*',
  'access-control-allow-headers': 'authorization, content-type',
  'access-control-expose-headers': 'www-authenticate',
};

const CHALLENGES: Partial<Record<string, string>> = {
  invalid_client: 'Basic realm="apps"',
  invalid_token: 'Bearer error="invalid_token"',
  insufficient_scope: 'Bearer error="insufficient_scope", scope="openid"',
};

export function oauthRoute(
  mark: Mark,
  answer: (request: Request) => object | Promise<object>,
  declared?: Declaration,
): Route<unknown> {
  const route = answering(mark, async ({ request }) => {
    let response: Response;
    try {
      response = request.method === 'OPTIONS' ? noContent() : Response.json(await answer(request));
    } catch (error) {
      response =
        error instanceof OAuthError ? refusal(error, request) : reworded(await toProblem(error));
    }
    for (const [name, value] of Object.entries(FROM_ANYWHERE)) response.headers.set(name, value);
    return response;
  });
  return described({ ...OAUTH, declared }, route);
}

/** A route for an app, which authenticates itself and sends a form. */
export function appRoute(
  answer: (app: App, form: URLSearchParams, client: Client) => Promise<object>,
  declared?: Declaration,
): Route<unknown> {
  const route = oauthRoute('guarded', async (request) => {
    if (!hasType(request, 'application/x-www-form-urlencoded'))
      throw new OAuthError(
        'invalid_request',
        'Send the body as application/x-www-form-urlencoded.',
      );
    const form = await readForm(request);
    const app = await authenticateApp(request.headers.get('authorization'), form);
    return answer(app, form, await currentClient());
  });
  return described({ callers: 'app', declared }, route);
}

export async function readForm(request: Request): Promise<URLSearchParams> {
  return new URLSearchParams(
    new TextDecoder().decode(await receive(request, MAX_PUBLIC_BODY_BYTES)),
  );
}

/** What binds an app's request to this browser. */
export async function markBrowser(): Promise<string> {
  const known = await readCookie('browser');
  if (known && looksLikeToken(known)) return known;
  const browser = randomToken();
  await writeCookie('browser', browser);
  return browser;
}

function refusal({ code, message, status }: OAuthError, { headers }: Request): Response {
  // A browser would answer a Basic challenge with a dialog, so only who used Basic gets one.
  const challenge =
    code === 'invalid_client' && !headers.has('authorization') ? undefined : CHALLENGES[code];
  return Response.json(
    { error: code, error_description: message },
    { status, headers: challenge ? { 'www-authenticate': challenge } : {} },
  );
}

/** With its status and `Retry-After`, in the only form that OAuth clients read. */
function reworded({ status, message, details: { retryAfter } }: Problem): Response {
  const lasting = status < 500 ? 'invalid_request' : 'server_error';
  return Response.json(
    { error: retryAfter ? 'temporarily_unavailable' : lasting, error_description: message },
    { status, headers: retryAfter ? { 'retry-after': String(retryAfter) } : {} },
  );
}
