import { SENT_ALONG } from '@/lib/forms';
import { cookieName } from '@/server/http/cookie-names';
import { cookieFor } from './helpers';
import { inRequest } from './routes';

/** The cookies of a browser in which the user has signed in. */
export async function jarOf(user) {
  return new Map([[cookieName('session'), await cookieFor(user)]]);
}

/**
 * Sends a form as `ActionForm` does, with any `caller`, `key` and `version`. It needs `next/headers`
 * and `next/cache` mocked. A redirect is given as `{ redirect }`.
 */
export function submit(jar, action, fields, along = {}) {
  const form = new FormData();
  for (const [name, value] of Object.entries(fields)) form.set(name, value);
  for (const [name, value] of Object.entries(along)) form.set(SENT_ALONG[name], value);
  return inRequest(jar, () => action({}, form)).catch((error) =>
    error.digest?.startsWith('NEXT_REDIRECT')
      ? { redirect: error.digest.split(';')[2] }
      : Promise.reject(error),
  );
}
