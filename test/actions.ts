import { cookieName } from '@/server/http/cookie-names';
import { cookieFor } from './helpers';

export { submit } from './kit/actions';

/** The cookies of a browser in which the user has signed in. */
export async function jarOf(user) {
  return new Map([[cookieName('session'), await cookieFor(user)]]);
}
