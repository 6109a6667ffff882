import { once } from 'node:events';
import { createServer } from 'node:http';
import { text } from 'node:stream/consumers';
import { exportJWK, generateKeyPair } from 'jose';
import Provider from 'oidc-provider';

export const CLIENT = { clientId: 'gatehouse', clientSecret: 'a-secret-of-the-issuer' };

const usedPorts = new Set();

const PAGE = `<!doctype html><html lang="en"><title>Issuer</title><h1>The issuer</h1><form method="post">
<label>Login <input name="login"></label><button>Sign in there</button><button name="deny" value="1">Refuse</button></form>`;

/**
 * A real `oidc-provider` on loopback. Any login signs in, with itself as its verified email unless
 * `accounts` has claims for it. `fault` can answer a request in its place, and `tamper` its ID token.
 */
export async function startIssuer() {
  const server = await listenOnNewPort();
  const { privateKey } = await generateKeyPair('RS256', { extractable: true });
  const issuer = {
    url: `http://127.0.0.1:${server.address().port}`,
    privateKey,
    accounts: new Map(),
    requests: [],
    stop: () => void server.close().closeAllConnections(),
  };

  const provider = new Provider(issuer.url, {
    clients: [
      {
        client_id: CLIENT.clientId,
        client_secret: CLIENT.clientSecret,
        redirect_uris: ['http://localhost/'],
      },
    ],
    jwks: { keys: [{ ...(await exportJWK(privateKey)), kid: 'key' }] },
    cookies: { keys: ['cookies'] },
    claims: { email: ['email', 'email_verified'], profile: ['name'] },
    features: { devInteractions: { enabled: false } },
    pkce: { required: () => true },
    ttl: { AccessToken: 600, Grant: 600, IdToken: 600, Interaction: 600, Session: 600 },
    findAccount: (_context, sub) => ({
      accountId: sub,
      claims: () => ({
        sub,
        ...(issuer.accounts.get(sub) ?? { email: sub, email_verified: true, name: 'Newcomer' }),
      }),
    }),
  });
  // Each tenant that a test makes has a callback of its own.
  provider.Client.prototype.redirectUriAllowed = (uri) =>
    /^http:\/\/localhost:\d+\/api\/auth\/callback\/[\w-]+$/.test(uri);
  provider.use(async (context, next) => {
    await next();
    if (context.body?.id_token && issuer.tamper)
      context.body.id_token = await issuer.tamper(context.body.id_token);
  });

  const handle = provider.callback();
  server.on('request', (request, response) => {
    issuer.requests.push(request.url);
    if (issuer.fault?.(request, response)) return;
    void (request.url.startsWith('/interaction/')
      ? interact(provider, request, response)
      : handle(request, response));
  });
  return issuer;
}

/** The app keeps an issuer's keys by its address, also from one test file to the next. */
async function listenOnNewPort() {
  const server = createServer();
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const { port } = server.address();
  if (usedPorts.has(port)) return listenOnNewPort().finally(() => server.close());
  usedPorts.add(port);
  return server;
}

async function interact(provider, request, response) {
  if (request.method === 'GET')
    return response.writeHead(200, { 'content-type': 'text/html' }).end(PAGE);
  const form = new URLSearchParams(await text(request));
  if (form.has('deny'))
    return provider.interactionFinished(request, response, { error: 'access_denied' });

  const accountId = form.get('login');
  const grant = new provider.Grant({ accountId, clientId: CLIENT.clientId });
  grant.addOIDCScope('openid email profile');
  const result = { login: { accountId }, consent: { grantId: await grant.save() } };
  return provider.interactionFinished(request, response, result);
}

/** Signs in at the issuer as a new browser would, and gives the address that it sends that back to. */
export async function visitIssuer(address, form) {
  const cookies = new Map();
  let url = new URL(address);
  for (const { origin } = url; url.origin === origin; ) {
    const response = await fetch(url, {
      redirect: 'manual',
      headers: { cookie: [...cookies].map((pair) => pair.join('=')).join('; ') },
      ...(url.pathname.startsWith('/interaction/') && {
        method: 'POST',
        body: new URLSearchParams(form),
      }),
    });
    for (const cookie of response.headers.getSetCookie())
      cookies.set(...cookie.split(';')[0].split('='));
    if (!response.headers.has('location')) throw new Error(await response.text());
    url = new URL(response.headers.get('location'), url);
  }
  return url;
}
