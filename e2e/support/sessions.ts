import { credentials } from '@/server/credentials';
import { cookieName } from '@/server/http/cookie-names';
import { newClient } from '@/test/factories';

/** As after a password, but past the sign-in flow, so that no step of a product's stands in the way. */
function issue(user, transport) {
  const now = Date.now();
  const claims = { flow: 'login', proofs: ['password'], shownAt: { password: now } };
  return credentials().issue({ userId: user.id, transport, client: newClient(), claims });
}

/** Gives a browser context a new session of the user's, on the app at `url`. */
export async function signInContext(context, user, url = process.env.APP_URL) {
  const { token, expiresAt } = (await issue(user, 'cookie')).cookie;
  const name = cookieName('session', new URL(url));
  const expires = Math.floor(expiresAt.getTime() / 1000);
  await context.addCookies([{ name, value: token, url, expires, httpOnly: true, sameSite: 'Lax' }]);
}

/** The options that send a request with a new access token of the user's. */
export async function tokenOf(user) {
  const { tokens } = await issue(user, 'token');
  return { headers: { authorization: `Bearer ${tokens.accessToken}` } };
}
