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

/** Waits for a body of undeclared length, and leaves it unread. Call it before any of it has come. */
export function fitsLimit(request: IncomingMessage): Promise<boolean> {
  const { push } = request;
  let size = 0;
  return new Promise((resolve) => {
    request.push = (chunk: Buffer | null) => {
      size += chunk?.length ?? 0;
      if (chunk === null || size > MAX_BODY_BYTES) {
        request.push = push;
        resolve(size <= MAX_BODY_BYTES);
      }
      push.call(request, chunk);
      // False would pause the socket until something reads.
      return true;
    };
  });
}
