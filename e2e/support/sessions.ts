import { cookieName } from '@/server/http/cookie-names';
import { issueSession } from '@/test/kit/sessions';

/** Gives a browser context a new session of the user's, on the app at `url`. */
export async function signInContext(context, user, url = process.env.APP_URL) {
  const { token, expiresAt } = (await issueSession(user, 'cookie')).cookie;
  const name = cookieName('session', new URL(url));
  const expires = Math.floor(expiresAt.getTime() / 1000);
  await context.addCookies([{ name, value: token, url, expires, httpOnly: true, sameSite: 'Lax' }]);
}

/** The options that send a request with a new access token of the user's. */
export async function tokenOf(user) {
  const { tokens } = await issueSession(user, 'token');
  return { headers: { authorization: `Bearer ${tokens.accessToken}` } };
}
