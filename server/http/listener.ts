import type { IncomingMessage, RequestListener, ServerResponse } from 'node:http';
import { logError } from '../log';
import { settings } from '../settings';
import { changesState, crossSiteRefusal, isCrossSite, isOwnOrigin } from './origin';
import { stampRequest } from './stamp';

type Handler = (request: IncomingMessage, response: ServerResponse) => Promise<void>;

/** Stands in front of Next, for the few things that need the socket or must come first. */
export function createListener(next: Handler): RequestListener {
  return (request, response) => {
    const { headers } = request;
    stampRequest(request);

    // Next holds a server action's Origin against this header, which the client could choose.
    const { origin } = headers;
    const own = origin && isOwnOrigin(origin) ? new URL(origin) : settings().appUrl;
    headers['x-forwarded-host'] = own.host;
    // Next reaches itself by this protocol after a server action, and this server speaks http.
    headers['x-forwarded-proto'] = 'http';

    // Next would refuse it too, but as a 500. Route handlers make their own check.
    if (isCrossSiteForm(request)) {
      const { status, message } = crossSiteRefusal();
      response.writeHead(status, { 'content-type': 'text/plain; charset=utf-8' }).end(message);
      return;
    }

    next(request, response).catch((error: unknown) => {
      logError('A request failed outside any route', error);
      response.destroy();
    });
  };
}

function isCrossSiteForm({ method, url, headers }: IncomingMessage): boolean {
  if (!changesState(method) || url?.startsWith('/api/')) return false;
  return isCrossSite({ get: (name) => headers[name]?.toString() ?? null });
}
