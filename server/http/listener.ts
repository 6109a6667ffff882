import type { IncomingMessage, RequestListener, ServerResponse } from 'node:http';
import { logError, requestIds } from '../log';
import { Problem } from '../problem';
import { settings } from '../settings';
import { MAX_BODY_BYTES, MAX_PUBLIC_BODY_BYTES, tooLarge } from './body';
import { paceBody } from './body-pace';
import { setSecurityHeaders } from './headers';
import { observe } from './observe';
import { changesState, crossSiteRefusal, isCrossSite, isOwnOrigin } from './origin';
import { watchForOutage } from './outage';
import { problemResponse } from './problem-response';
import { stampRequest } from './stamp';
import { discardUnreadBody, lengthOf } from './unread-body';

type Handler = (request: IncomingMessage, response: ServerResponse) => Promise<void>;

const PUBLIC_ROUTES = /^\/api\/o?auth\//;

/** Stands in front of Next, for the few things that need the socket or must come first. */
export function createListener(next: Handler): RequestListener {
  return (request, response) => {
    const [path = ''] = (request.url ?? '').split('?', 1);
    const address = stampRequest(request);
    const requestId = observe(request, response, { path, address });
    setSecurityHeaders(request, response);
    pinForwardedHeaders(request);
    discardUnreadBody(request, response);
    if (!path.startsWith('/api/')) watchForOutage(request, response);

    const answer = async (): Promise<void> => {
      const refusal = await earlyRefusal(request, path, address);
      return refusal ? refuse(response, refusal) : next(request, response);
    };
    requestIds().run(requestId, () => {
      answer().catch((error: unknown) => {
        logError('A request failed outside any route', error);
        response.destroy();
      });
    });
  };
}

function pinForwardedHeaders({ headers }: IncomingMessage): void {
  // Next holds a server action's Origin against this header, which the client could choose.
  const { origin } = headers;
  const own = origin && isOwnOrigin(origin) ? new URL(origin) : settings().appUrl;
  headers['x-forwarded-host'] = own.host;
  // Next reaches itself by this protocol after a server action, and this server speaks http.
  headers['x-forwarded-proto'] = 'http';
}

/** Next would refuse these too, but as a 500. */
async function earlyRefusal(
  request: IncomingMessage,
  path: string,
  address: string | null,
): Promise<Problem | null> {
  const { method, headers } = request;
  if (!isDecodable(path)) return new Problem('invalid_input', 'The path has a broken % escape.');

  if (!changesState(method)) return null;
  if (PUBLIC_ROUTES.test(path)) return paceBody(address, costOf(await lengthOf(request)));
  // Route handlers make their own checks, since a bearer token needs no origin and a file more room.
  if (path.startsWith('/api/')) return null;

  const bytes = await lengthOf(request);
  if (bytes > MAX_BODY_BYTES) return (await paceBody(address, costOf(bytes))) ?? tooLarge();
  const given = { get: (name: string) => headers[name]?.toString() ?? null };
  if (isCrossSite(given)) return crossSiteRefusal();
  return couldBeAction(request) ? paceBody(address, bytes) : null;
}

/** Of a body that is not read beyond the public routes' limit. */
function costOf(bytes: number): number {
  return Math.min(bytes, MAX_PUBLIC_BODY_BYTES);
}

function couldBeAction({ headers }: IncomingMessage): boolean {
  return 'next-action' in headers || /form-(data|urlencoded)/i.test(headers['content-type'] ?? '');
}

function isDecodable(path: string): boolean {
  try {
    decodeURIComponent(path);
    return true;
  } catch {
    return false;
  }
}

async function refuse(response: ServerResponse, problem: Problem): Promise<void> {
  const answer = problemResponse(problem);
  response.writeHead(answer.status, Object.fromEntries(answer.headers)).end(await answer.text());
}
