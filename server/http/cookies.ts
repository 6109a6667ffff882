import 'server-only';
import { cookies } from 'next/headers';
import { cookieName, isHttps, type Purpose } from './cookie-names';

/** @deprecated Now in ./cookie-names. */
export { cookieName, type Purpose } from './cookie-names';

export async function readCookie(purpose: Purpose): Promise<string | undefined> {
  return (await cookies()).get(cookieName(purpose))?.value;
}

/** Without `expires`, it lasts until the browser closes. */
export async function writeCookie(purpose: Purpose, value: string, expires?: Date): Promise<void> {
  // The news is no secret, and the page that shows it deletes it.
  const httpOnly = purpose !== 'news';
  const options = { httpOnly, sameSite: 'lax', secure: isHttps(), path: '/' } as const;
  (await cookies()).set(cookieName(purpose), value, { ...options, expires });
}

export async function clearCookie(purpose: Purpose): Promise<void> {
  if ((await readCookie(purpose)) !== undefined) await writeCookie(purpose, '', new Date(0));
}

/** Those of a kind, oldest first, which is how browsers send them. */
export async function cookiesFor(kind: 'flow' | 'trip'): Promise<Purpose[]> {
  const [before = '', after = ''] = cookieName(`${kind}-*`).split('*');
  return (await cookies())
    .getAll()
    .filter(({ name, value }) => value && name.startsWith(before) && name.endsWith(after))
    .map(({ name }): Purpose => `${kind}-${name.slice(before.length, name.length - after.length)}`);
}
