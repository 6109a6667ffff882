const MAX_LENGTH = 2000;
const BASE = 'http://app.invalid';

/** Where to go after a flow: `next` when it is a path of this app, else the home page. */
export function safeNextPath(next: unknown): string {
  if (typeof next !== 'string' || next.length > MAX_LENGTH) return '/';
  if (!/^\/(?!\/)[^\\\p{Cc}]*$/u.test(next)) return '/';

  // Parsing resolves dot segments, which can turn `/.//host` into `//host`.
  const { pathname, search, hash } = new URL(next, BASE);
  return pathname.startsWith('//') ? '/' : pathname + search + hash;
}
