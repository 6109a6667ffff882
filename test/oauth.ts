import * as oidc from 'openid-client';
import { cookieCaller } from '@/server/http/caller';
import { cookieName } from '@/server/http/cookie-names';
import { createApp } from '@/server/oauth/apps';
import { approve } from '@/server/oauth/consent';
import { createOperator } from './console';
import { createUser } from './factories';
import { cookieFor } from './helpers';
import { callRoute, inRequest } from './routes';

export const REDIRECT_URI = 'https://wiki.test/back';

export const SCOPE = 'openid profile email offline_access';

/** A new app, with `openid-client` set up for it by discovery. */
export async function registerApp(terms = {}, authentication = oidc.ClientSecretBasic) {
  const operator = await createOperator();
  const app = await createApp(operator, {
    name: 'Wiki',
    redirectUris: [REDIRECT_URI],
    scopes: [...SCOPE.split(' '), 'pages:read'],
    ...terms,
  });
  const config = await oidc.discovery(
    new URL('http://localhost:3000'),
    app.id,
    undefined,
    app.secret ? authentication(app.secret) : oidc.None(),
    {
      execute: [oidc.allowInsecureRequests, oidc.enableNonRepudiationChecks],
      [oidc.customFetch]: callRoute,
    },
  );
  return { ...app, operator, config };
}

export async function browserOf(given) {
  const user = given ?? (await createUser());
  const jar = new Map([[cookieName('session'), await cookieFor(user)]]);
  return { user, jar, caller: () => inRequest(jar, cookieCaller) };
}

/** Sends the browser to us as the app would. An undefined parameter is left out. */
export async function requestCode({ config }, { jar }, parameters = {}) {
  const checks = {
    pkceCodeVerifier: oidc.randomPKCECodeVerifier(),
    expectedState: 'a b&c',
    expectedNonce: oidc.randomNonce(),
  };
  const url = oidc.buildAuthorizationUrl(config, {
    ...{
      redirect_uri: REDIRECT_URI,
      scope: SCOPE,
      state: checks.expectedState,
      nonce: checks.expectedNonce,
    },
    ...{
      code_challenge: await oidc.calculatePKCECodeChallenge(checks.pkceCodeVerifier),
      code_challenge_method: 'S256',
    },
  });
  for (const [name, value] of Object.entries(parameters)) {
    url.searchParams.delete(name);
    for (const one of [value ?? []].flat()) url.searchParams.append(name, one);
  }
  const to = new URL((await callRoute(url, { jar })).headers.get('location'));
  const asking = { id: to.searchParams.get('request'), browser: jar.get(cookieName('browser')) };
  return { to, checks, asking, answer: Object.fromEntries(to.searchParams) };
}

/** The same, with the user allowing it. `redeem` exchanges the code. */
export async function allowed(app, browser, parameters) {
  const { to, checks, asking } = await requestCode(app, browser, parameters);
  const back = asking.id ? new URL(await approve(await browser.caller(), asking)) : to;
  const redeem = (more, by = app) =>
    oidc.authorizationCodeGrant(by.config, back, { ...checks, ...more });
  return { back, checks, redeem };
}

export async function connect(app, browser, parameters) {
  return (await allowed(app, browser, parameters)).redeem();
}

export async function isActive({ config }, token) {
  return (await oidc.tokenIntrospection(config, token)).active;
}
