import type { Seen } from '../versions';

/** A proxy that compresses may have made the tag weak. */
export function ifMatch({ headers }: Request): string | undefined {
  return headers.get('if-match')?.replace(/^(?:W\/)?"(.*)"$/, '$1');
}

/** For a write to something that must exist anyway, so that `*` asks for nothing more. */
export function seenBy(request: Request): Seen {
  const version = ifMatch(request);
  return version === '*' ? {} : { version };
}

export function tagged(response: Response, version: string | undefined): Response {
  if (version) response.headers.set('etag', `"${version}"`);
  return response;
}
