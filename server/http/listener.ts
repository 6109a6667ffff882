import type { IncomingMessage, RequestListener, ServerResponse } from 'node:http';
import { logError } from '../log';
import { Problem } from '../problem';
import { settings } from '../settings';
import { changesState, crossSiteRefusal, isCrossSite, isOwnOrigin } from './origin';
import { watchForOutage } from './outage';
import { problemResponse } from './problem-response';
import { stampRequest } from './stamp';

type Handler = (request: IncomingMessage, response: ServerResponse) => Promise<void>;

/** Stands in front of Next, for the few things that need the socket or must come first. */
export function createListener(next: Handler): RequestListener {
  return (request, response) => {
    stampRequest(request);
    pinForwardedHeaders(request);
    if (!request.url?.startsWith('/api/')) watchForOutage(request, response);
    const refusal = earlyRefusal(request);
    (refusal ? refuse(response, refusal) : next(request, response)).catch((error: unknown) => {
      logError('A request failed outside any route', error);
      response.destroy();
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
function earlyRefusal({ method, url = '', headers }: IncomingMessage): Problem | null {
  const [path = ''] = url.split('?');
  if (!isDecodable(path)) return new Problem('invalid_input', 'The path has a broken % escape.');

  // Route handlers make their own check, since a bearer token needs none.
  const isForm = changesState(method) && !path.startsWith('/api/');
  const given = { get: (name: string) => headers[name]?.toString() ?? null };
  return isForm && isCrossSite(given) ? crossSiteRefusal() : null;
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
