import { createHash } from 'node:crypto';
import { KEY_HEADER } from '@/lib/forms';
import { withIdempotencyKey } from '../idempotency/once';
import { receive } from './body';

/** Gives the writes in `handle` the request's `Idempotency-Key`, which the standard lets be quoted. */
export function withRequestKey<Result>(request: Request, handle: () => Result): Result {
  const key = request.headers.get(KEY_HEADER)?.replace(/^"(.*)"$/, '$1');
  const fingerprint = async (): Promise<string> => {
    const { pathname, search } = new URL(request.url);
    return createHash('sha256')
      .update(`${request.method} ${pathname}${search}\n`)
      .update(await receive(request))
      .digest('base64url');
  };
  return withIdempotencyKey(key, fingerprint, handle);
}
