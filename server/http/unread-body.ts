import type { IncomingMessage, ServerResponse } from 'node:http';
import { MAX_BODY_BYTES } from './body';

/** Long enough for a client that is still sending to read why it was refused. */
const LINGER_MS = 5000;

/**
 * Once the answer is out, throws away the rest of a body that no route wants, so that the connection
 * can take its next request. One that keeps coming is cut off.
 */
export function discardUnreadBody(request: IncomingMessage, response: ServerResponse): void {
  response.once('finish', () => {
    // Node does this only if nothing has begun to read.
    request.removeAllListeners('readable').removeAllListeners('data').resume();
    if (request.complete) return;
    setTimeout(() => request.complete || request.socket?.destroy(), LINGER_MS).unref();
  });
}

/**
 * The body's length, or something over the limit. One of undeclared length is waited for and left
 * unread, so call this before any of it has come.
 */
export async function lengthOf(request: IncomingMessage): Promise<number> {
  const { 'transfer-encoding': encoding, 'content-length': declared = 0 } = request.headers;
  if (encoding === undefined) return Number(declared);
  const { push } = request;
  let size = 0;
  return new Promise((resolve) => {
    request.push = (chunk: Buffer | null) => {
      size += chunk?.length ?? 0;
      if (chunk === null || size > MAX_BODY_BYTES) {
        request.push = push;
        resolve(size);
      }
      push.call(request, chunk);
      // False would pause the socket until something reads.
      return true;
    };
  });
}
