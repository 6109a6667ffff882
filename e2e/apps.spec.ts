import * as oidc from 'openid-client';
import { db } from '@/server/database/client';
import { createOperator } from '@/test/console';
import { createUser } from '@/test/factories';
import { startHttp } from '@/test/servers';
import { see, send } from './support/forms';
import { expect, test } from './support/gatehouse';
import { alertOn, button, fillSignIn, heading, link } from './support/page';

/** The app's side: its callback on loopback, and `openid-client`. */
async function startWiki() {
  const server = await startHttp(() => [200, 'The wiki']);
  const wiki = {
    ...server,
    redirectUri: `http://${server.host}/back`,
    async discover(id, secret) {
      const execute = [oidc.allowInsecureRequests, oidc.enableNonRepudiationChecks];
      wiki.config = await oidc.discovery(new URL(process.env.APP_URL), id, secret, undefined, {
        execute,
      });
    },
    /** Sends the browser to us. What it gives waits for it to come back, and exchanges the code. */
    async begin(page) {
      const checks = {
        pkceCodeVerifier: oidc.randomPKCECodeVerifier(),
        expectedState: oidc.randomState(),
        expectedNonce: oidc.randomNonce(),
      };
      const url = oidc.buildAuthorizationUrl(wiki.config, {
        ...{ redirect_uri: wiki.redirectUri, scope: 'openid profile email offline_access' },
        ...{
          state: checks.expectedState,
          nonce: checks.expectedNonce,
          code_challenge_method: 'S256',
        },
        code_challenge: await oidc.calculatePKCECodeChallenge(checks.pkceCodeVerifier),
      });
      await page.goto(url.href);
      return async () => {
        await page.waitForURL(`${wiki.redirectUri}?*`);
        return oidc.authorizationCodeGrant(wiki.config, new URL(page.url()), checks);
      };
    },
  };
  return wiki;
}

test('an operator registers an app, and openid-client signs a user in to it until they disconnect it', async ({
  page,
  visitAs,
  context,
  request,
}) => {
  const [wiki, user] = [await startWiki(), await createUser()];
  await visitAs((await createOperator()).user, '/platform/apps/new');
  await send(page, 'Create app', { Name: 'Wiki', 'Redirect URIs': 'http://wiki.test/back' });
  await expect(alertOn(page)).toContainText('is no redirect URI');
  await see(page, 'New app');
  await send(page, 'Create app', { 'Redirect URIs': wiki.redirectUri });
  const shown = (name) => page.getByRole('status', { name }).textContent();
  await wiki.discover(await shown('Client id'), await shown('Client secret'));
  await context.clearCookies();

  const denied = await wiki.begin(page);
  await fillSignIn(page, user);
  await see(page, 'Allow Wiki?');
  await send(page, 'Deny');
  await expect(denied()).rejects.toMatchObject({ error: 'access_denied' });

  const allowed = await wiki.begin(page);
  await send(page, 'Sign out');
  await fillSignIn(page, user);
  await send(page, 'Allow');
  const first = await allowed();
  expect(first.claims()).toMatchObject({ sub: user.id, email: user.email });
  const second = await oidc.refreshTokenGrant(wiki.config, first.refresh_token);
  expect(await oidc.fetchUserInfo(wiki.config, second.access_token, user.id)).toMatchObject({
    name: user.name,
  });
  const headers = { authorization: `Bearer ${second.access_token}` };
  expect((await request.get('/api/account', { headers })).status()).toBe(401);
  await oidc.tokenRevocation(wiki.config, second.refresh_token);
  expect(await oidc.tokenIntrospection(wiki.config, second.access_token)).toEqual({
    active: false,
  });

  const { access_token } = await (await wiki.begin(page))();
  await page.goto('/account/apps');
  await see(page, 'Connected apps');
  await button(page, 'Disconnect Wiki').click();
  await button(page, 'Disconnect app').click();
  await expect(page.getByText('No connected apps')).toBeVisible();
  expect(await oidc.tokenIntrospection(wiki.config, access_token)).toEqual({ active: false });
  wiki.stop();
});

test('a consent page is of no use in another browser', async ({ page, visitAs, context }) => {
  const [wiki, user] = [await startWiki(), await createUser()];
  const { id } = await db().app.create({
    data: {
      name: 'Wiki',
      redirectUris: [wiki.redirectUri],
      scopes: ['openid', 'profile', 'email', 'offline_access'],
    },
  });
  await wiki.discover(id);
  await wiki.begin(page);
  const consent = new URL(page.url()).searchParams.get('next');
  await context.clearCookies();
  await visitAs(user, consent);
  await expect(heading(page)).toHaveText('This request has expired, or began in another browser');
  expect(wiki.requests).toEqual([]);
  wiki.stop();
});

test('an operator edits an app, replaces its secret, rotates the keys and deletes it', async ({
  page,
  visitAs,
  request,
}) => {
  const { id } = await db().app.create({
    data: {
      name: 'Old tracker',
      secretHash: 'old',
      redirectUris: ['https://tracker.test/back'],
      scopes: ['openid'],
    },
  });
  const keys = async () => (await (await request.get('/api/oauth/jwks')).json()).keys.length;
  const before = await keys();
  await visitAs((await createOperator()).user, '/platform/apps');
  await send(page, 'Rotate');
  await expect(page.getByText('Next key')).toBeVisible();
  await see(page, 'Apps');
  expect(await keys()).toBe(before + 1);

  await link(page, 'Old tracker').click();
  await db().grant.create({
    data: { appId: id, userId: (await createUser()).id, scopes: ['openid'] },
  });
  await send(page, 'Save app', { Name: 'Tracker', Scopes: '' });
  await expect(alertOn(page)).toContainText('Taking away openid disconnects 1 user');
  await see(page, 'Old tracker', 'asking');
  await page.getByLabel('I understand').check();
  await send(page, 'Save app');
  await expect(page.getByText('Allowed by 0 users.')).toBeVisible();
  await button(page, 'Replace').click();
  await button(page, 'Replace secret').click();
  const client_secret = await page.getByRole('status', { name: 'Client secret' }).textContent();
  await see(page, 'Tracker');
  const introspects = async () =>
    (
      await request.post('/api/oauth/introspect', {
        form: { client_id: id, client_secret, token: 'x' },
      })
    ).status();
  expect(await introspects()).toBe(200);
  await button(page, 'Delete').click();
  await button(page, 'Delete app').click();
  await expect(page).toHaveURL('/platform/apps');
  expect(await introspects()).toBe(401);
});
