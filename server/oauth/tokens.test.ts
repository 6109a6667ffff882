/** @module-tag slow */

import { createLocalJWKSet, decodeProtectedHeader, jwtVerify } from 'jose';
import * as oidc from 'openid-client';
import { describe, expect, it, onTestFinished } from 'vitest';
import { authConfig } from '@/auth.config';
import { typesLoggedIn } from '@/test/console';
import { addMember, createTeam } from '@/test/factories';
import { everythingStored, outcomes, passSeconds, tokensFor } from '@/test/helpers';
import {
  allowed,
  browserOf,
  connect,
  isActive,
  REDIRECT_URI,
  registerApp,
  requestCode,
  SCOPE,
} from '@/test/oauth';
import { callRoute, clientWith, routeFiles } from '@/test/routes';
import { endOtherSessions, endOwnSession, listSessions } from '../accounts/sessions';
import { credentials } from '../credentials';
import { db } from '../database/client';
import { markOf } from '../http/doors';
import { endUserSessions, setUserStatus } from '../platform/users';
import { countSubmission } from '../rate-limits/attempts';
import { settings } from '../settings';
import { deleteApp, replaceAppSecret, updateApp } from './apps';
import { disconnectApp, listConnectedApps, withdrawScope } from './connected';
import { approve } from './consent';
import {
  listSigningKeys,
  publishedKeys,
  rotateSigningKey,
  signer,
  tendSigningKeys,
  withdrawSigningKey,
} from './keys';

const app = await registerApp();
const refused = (error) => ({ error });
const refresh = ({ refresh_token }, by = app, more = {}) =>
  oidc.refreshTokenGrant(by.config, refresh_token, more);
const DAY = 24 * 60 * 60;

function withPolicy(part, changes) {
  const before = authConfig[part];
  authConfig[part] = { ...before, ...changes };
  onTestFinished(() => void Object.assign(authConfig, { [part]: before }));
}

it.each([
  ['Basic', {}, oidc.ClientSecretBasic],
  ['a posted secret', {}, oidc.ClientSecretPost],
  ['no secret', { isPublic: true }],
])(
  'takes openid-client through code, userinfo, refresh and revocation with %s',
  async (_case, ...how) => {
    const [one, browser] = [await registerApp(...how), await browserOf()];
    const { id: sub, name, email } = browser.user;
    const first = await connect(one, browser);
    const auth_time = Math.floor((await browser.caller()).session.createdAt / 1000);
    expect(first.claims()).toMatchObject({
      sub,
      name,
      email,
      email_verified: true,
      aud: one.id,
      auth_time,
    });
    expect(await oidc.fetchUserInfo(one.config, first.access_token, sub)).toEqual({
      sub,
      name,
      email,
      email_verified: true,
    });

    passSeconds(5);
    const second = await refresh(first, one);
    expect([
      second.refresh_token === first.refresh_token,
      second.scope,
      second.claims().auth_time,
    ]).toEqual([false, SCOPE, auth_time]);
    await oidc.tokenRevocation(one.config, second.refresh_token);
    await expect(refresh(second, one)).rejects.toMatchObject(refused('invalid_grant'));
    await expect(oidc.fetchUserInfo(one.config, second.access_token, sub)).rejects.toMatchObject({
      status: 401,
    });
    expect(await browser.caller()).toMatchObject({ user: { id: sub } });
  },
);

describe('a code', () => {
  it('needs its app, its verifier and its redirect URI, and a wrong try does not spend it', async () => {
    const { redeem, back, checks } = await allowed(app, await browserOf());
    for (const attempt of [
      () => redeem({ pkceCodeVerifier: oidc.randomPKCECodeVerifier() }),
      async () => redeem({}, await registerApp()),
      () =>
        oidc.authorizationCodeGrant(
          app.config,
          new URL(back.href.replace('/back', '/other')),
          checks,
        ),
    ])
      await expect(attempt()).rejects.toMatchObject(refused('invalid_grant'));
    await expect(redeem({ pkceCodeVerifier: undefined })).rejects.toMatchObject(
      refused('invalid_request'),
    );
    expect(await isActive(app, (await redeem()).access_token)).toBe(true);
  });

  it('when replayed, however late, ends all that it gave', async () => {
    const { redeem } = await allowed(app, await browserOf());
    const first = await redeem();
    passSeconds(DAY);
    const later = await refresh(first);
    await expect(redeem()).rejects.toMatchObject(refused('invalid_grant'));
    expect([
      await isActive(app, later.access_token),
      await isActive(app, later.refresh_token),
    ]).toEqual([false, false]);
  });

  it('gives tokens to exactly one of several exchanges at once', async () => {
    const { redeem } = await allowed(app, await browserOf());
    expect(
      (await outcomes([1, 2, 3, 4].map(() => redeem()))).filter((one) => one === 'ok'),
    ).toHaveLength(1);
  });

  it.each([
    ['a minute', () => passSeconds(61)],
    ['the user is signed out everywhere', ({ user }) => endUserSessions(app.operator, user.id)],
    ['the app is disconnected', async ({ caller }) => disconnectApp(await caller(), app.id)],
  ])('is dead after %s', async (_case, happen) => {
    const browser = await browserOf();
    const { redeem } = await allowed(app, browser);
    await happen(browser);
    await expect(redeem()).rejects.toMatchObject(refused('invalid_grant'));
  });
});

describe('an app’s token', () => {
  it('carries its scopes only', async () => {
    const browser = await browserOf();
    await connect(app, browser);
    const narrow = await connect(app, browser, { scope: 'openid' });
    expect([narrow.refresh_token, narrow.claims().email, narrow.claims().name]).toEqual([
      undefined,
      undefined,
      undefined,
    ]);
    expect(await oidc.fetchUserInfo(app.config, narrow.access_token, browser.user.id)).toEqual({
      sub: browser.user.id,
    });

    const plain = await (
      await allowed(app, browser, { scope: 'pages:read offline_access' })
    ).redeem({ expectedNonce: undefined });
    expect(plain.id_token).toBeUndefined();
    await expect(
      oidc.fetchUserInfo(app.config, plain.access_token, browser.user.id),
    ).rejects.toMatchObject({ status: 403 });
    await expect(refresh(plain, app, { scope: 'email' })).rejects.toMatchObject(
      refused('invalid_scope'),
    );
  });

  it('opens no other route, even an operator’s, and no token of the user’s own opens its routes', async () => {
    const [{ tenant }, { user }] = [await createTeam(), app.operator];
    const tokens = await connect(app, await browserOf(user));
    let knocked = 0;
    for (const { file, path } of routeFiles.filter((one) => !one.path.includes('/oauth/'))) {
      for (const [method, handler] of Object.entries(await import(file))) {
        if (markOf(handler) !== 'guarded') continue;
        const route = `${method} ${path.replace('[tenant]', tenant.slug).replace(/\[+.*?\]+/g, 'x')}`;
        expect((await clientWith(tokens.access_token)(route)).status, route).toBe(401);
        knocked++;
      }
    }
    expect(knocked).toBeGreaterThan(40);
    expect(
      (await clientWith()('POST /api/auth/refresh', { refreshToken: tokens.refresh_token })).status,
    ).toBe(401);
    expect(
      (await clientWith(tokens.access_token)('POST /api/auth/flow', { flow: 'change-password' }))
        .status,
    ).toBe(401);

    const own = await tokensFor(user);
    for (const token of [own.accessToken, tokens.refresh_token, tokens.id_token])
      expect((await clientWith(token)('GET /api/oauth/userinfo')).status).toBe(401);
    await expect(refresh({ refresh_token: own.refreshToken })).rejects.toMatchObject(
      refused('invalid_grant'),
    );
    await oidc.tokenRevocation(app.config, own.refreshToken);
    expect([
      await isActive(app, own.accessToken),
      Boolean(await credentials().validate('access', own.accessToken)),
    ]).toEqual([false, true]);
  });

  it('is nothing to another app, unless that is a resource server', async () => {
    const [other, api, browser] = [
      await registerApp(),
      await registerApp({ isResourceServer: true }),
      await browserOf(),
    ];
    const tokens = await connect(app, browser);
    await expect(refresh(tokens, other)).rejects.toMatchObject(refused('invalid_grant'));
    await oidc.tokenRevocation(other.config, tokens.access_token);
    expect([
      await isActive(other, tokens.access_token),
      await isActive(api, tokens.refresh_token),
    ]).toEqual([false, false]);
    expect(await oidc.tokenIntrospection(api.config, tokens.access_token)).toMatchObject({
      active: true,
      scope: SCOPE,
      client_id: app.id,
      sub: browser.user.id,
    });
    await expect(
      isActive(await registerApp({ isPublic: true, isResourceServer: true }), tokens.access_token),
    ).rejects.toMatchObject(refused('invalid_client'));
  });

  it('when reused ends its own family, and never the user’s sessions', async () => {
    withPolicy('tokens', { reuseEnds: 'user' });
    const browser = await browserOf();
    const first = await connect(app, browser);
    const second = await refresh(first);
    expect(await isActive(app, first.refresh_token)).toBe(false);
    passSeconds(31);
    await expect(refresh(first)).rejects.toMatchObject(refused('invalid_grant'));
    expect([await isActive(app, second.access_token), Boolean(await browser.caller())]).toEqual([
      false,
      true,
    ]);
    expect(await db().reuseNotice.count({ where: { userId: browser.user.id } })).toBe(0);
  });

  it('is no session of the user’s: not listed, not counted, and no news to their tenants', async () => {
    withPolicy('session', { limit: { max: 1, whenReached: 'reject' } });
    const [browser, { tenant }] = [await browserOf(), await createTeam()];
    await addMember(tenant, ['viewer'], { user: browser.user });
    await connect(app, browser);
    expect((await listSessions(await browser.caller())).total).toBe(1);
    expect(await typesLoggedIn(tenant)).toEqual([]);
  });

  it.each([
    [
      'its user disconnects the app',
      async (one, { caller }) => disconnectApp(await caller(), one.id),
    ],
    ['its user is disabled', (one, { user }) => setUserStatus(one.operator, user.id, 'disabled')],
    ['the app is deleted', (one) => deleteApp(one.operator, one.id)],
    [
      'the app loses a scope of it',
      (one) =>
        updateApp(one.operator, one.id, {
          name: 'Wiki',
          redirectUris: [REDIRECT_URI],
          scopes: ['openid'],
        }),
    ],
  ])('stops at once when %s', async (_case, happen) => {
    const [one, browser] = [await registerApp(), await browserOf()];
    const tokens = await connect(one, browser);
    await happen(one, browser);
    expect([
      await credentials().inspect(tokens.access_token),
      await credentials().inspect(tokens.refresh_token),
    ]).toEqual([null, null]);
  });

  it('outlasts a sign-out here, but not the lifetime of a session, however it is refreshed', async () => {
    const browser = await browserOf();
    let tokens = await connect(app, browser);
    await endOwnSession(await browser.caller());
    for (let day = 5; day < 30; day += 5) {
      passSeconds(5 * DAY);
      tokens = await refresh(tokens);
    }
    passSeconds(5 * DAY);
    await expect(refresh(tokens)).rejects.toMatchObject(refused('invalid_grant'));
  });

  it('ends when its user withdraws one scope, and only that one is asked for again', async () => {
    const [browser, stranger] = [await browserOf(), await browserOf()];
    const [old, caller] = [await connect(app, browser), await browser.caller()];
    expect(
      await outcomes([
        withdrawScope(await stranger.caller(), app.id, 'email'),
        withdrawScope(caller, app.id, 'pages:read'),
        withdrawScope(caller, '\0', 'email'),
      ]),
    ).toEqual(Array(3).fill('not_found'));
    expect(await isActive(app, old.access_token)).toBe(true);

    await withdrawScope(caller, app.id, 'email');
    expect([await isActive(app, old.access_token), await isActive(app, old.refresh_token)]).toEqual(
      [false, false],
    );
    const left = ['openid', 'profile', 'offline_access'];
    expect(await listConnectedApps(caller)).toMatchObject([{ scopes: left }]);
    expect((await requestCode(app, browser)).answer.code).toBeUndefined();
    expect((await requestCode(app, browser, { scope: left.join(' ') })).answer.code).toBeDefined();

    for (const scope of left) await withdrawScope(caller, app.id, scope);
    expect(await listConnectedApps(caller)).toEqual([]);
  });

  it('does not come back when its user allows the app again', async () => {
    const [browser, stranger] = [await browserOf(), await browserOf()];
    const old = await connect(app, browser);
    expect(await listConnectedApps(await browser.caller())).toMatchObject([
      { id: app.id, name: 'Wiki' },
    ]);
    await expect(disconnectApp(await stranger.caller(), app.id)).rejects.toMatchObject({
      status: 404,
    });
    await disconnectApp(await browser.caller(), app.id);
    expect((await requestCode(app, browser)).answer.code).toBeUndefined();
    await connect(app, browser);
    expect(await isActive(app, old.access_token)).toBe(false);
  });
});

describe('the token endpoint', () => {
  const basic = (id, secret) => ({ authorization: `Basic ${btoa(`${id}:${secret}`)}` });
  const post = (form, headers) =>
    callRoute('/api/oauth/token', { method: 'POST', headers, body: new URLSearchParams(form) });

  it.each([
    ['no secret', { client_id: app.id }, {}, 401, 'invalid_client'],
    ['a wrong secret', {}, basic(app.id, 'wrong'), 401, 'invalid_client'],
    ['a broken escape', {}, basic('%', '\0'), 401, 'invalid_client'],
    [
      'two secrets',
      { client_secret: app.secret },
      basic(app.id, app.secret),
      400,
      'invalid_request',
    ],
    [
      'a password grant',
      { grant_type: 'password' },
      basic(app.id, app.secret),
      400,
      'unsupported_grant_type',
    ],
    [
      'JSON',
      {},
      { ...basic(app.id, app.secret), 'content-type': 'application/json' },
      400,
      'invalid_request',
    ],
  ])(
    'refuses %s, in a way that any origin can read',
    async (_case, form, headers, status, error) => {
      const response = await post(form, { ...headers, origin: 'https://wiki.test' });
      expect([response.status, (await response.json()).error]).toEqual([status, error]);
      expect(Object.fromEntries(response.headers)).toMatchObject({
        'access-control-allow-origin': '*',
        'cache-control': 'no-store',
      });
    },
  );

  it.each(['token', 'revoke', 'introspect'])('wants an app’s secret at /%s', async (path) => {
    const { refresh_token: token } = await connect(app, await browserOf());
    const form = { client_id: app.id, grant_type: 'refresh_token', refresh_token: token, token };
    const statusWith = async (more) =>
      (
        await callRoute(`/api/oauth/${path}`, {
          method: 'POST',
          body: new URLSearchParams({ ...form, ...more }),
        })
      ).status;
    expect([
      await statusWith({}),
      await statusWith({ client_secret: 'wrong' }),
      await statusWith({ client_secret: app.secret }),
    ]).toEqual([401, 401, 200]);
  });

  it('takes only the latest secret, and nothing stored opens anything', async () => {
    const one = await registerApp();
    const { redeem, back } = await allowed(one, await browserOf());
    const { access_token, refresh_token } = await redeem();
    const secret = await replaceAppSecret(one.operator, one.id);
    const statusWith = async (given) =>
      (await post({ grant_type: 'refresh_token', refresh_token }, basic(one.id, given))).status;
    expect([await statusWith(one.secret), await statusWith(secret)]).toEqual([401, 200]);
    const stored = await everythingStored();
    for (const value of [
      secret,
      access_token,
      refresh_token,
      back.searchParams.get('code'),
      'PRIVATE KEY',
    ])
      expect(stored).not.toContain(value);
  });
});

it('gives a revoked session no second life as an app’s', async () => {
  const stolen = await browserOf();
  const { redeem } = await allowed(app, stolen);
  const { asking } = await requestCode(app, stolen, { prompt: 'consent' });
  const underWay = await stolen.caller();
  await endOtherSessions(await (await browserOf(stolen.user)).caller());

  await expect(redeem()).rejects.toMatchObject(refused('invalid_grant'));
  expect(await approve(underWay, asking)).toBeNull();
});

it('says in OAuth’s own form that a budget is spent, and leaves sign-in its own', async () => {
  const [browser, { attempts }] = [await browserOf(), authConfig];
  onTestFinished(() => Object.assign(authConfig, { attempts }));
  const first = await connect(app, browser);
  const one = { limit: 1, window: 60 };
  authConfig.attempts = { ...attempts, refreshes: one, perAddress: one };
  await db().rateLimit.deleteMany();

  await expect(refresh(await refresh(first))).rejects.toMatchObject({
    status: 429,
    error: 'temporarily_unavailable',
  });
  await requestCode(app, browser);
  expect((await requestCode(app, browser)).answer.error).toBe('temporarily_unavailable');
  await expect(countSubmission((await browser.caller()).client)).resolves.toBeUndefined();
});

describe('signing keys', () => {
  const published = async () => (await publishedKeys()).keys.map(({ kid }) => kid);
  const signing = async () => (await signer()).kid;

  it('are made once, however many ask first, and only their public half is given out', async () => {
    await db().signingKey.deleteMany();
    expect(new Set(await Promise.all([1, 2, 3].map(signing))).size).toBe(1);
    expect((await publishedKeys()).keys.map((key) => Object.keys(key).sort().join())).toEqual([
      'alg,e,kid,kty,n,use',
    ]);
  });

  it.each([
    ['an operator asks', () => rotateSigningKey(app.operator)],
    ['90 days are near', () => void passSeconds(89 * DAY) ?? tendSigningKeys()],
  ])('overlap by a day on each side when %s', async (_case, rotate) => {
    await db().signingKey.deleteMany();
    const old = await signing();
    await tendSigningKeys();
    expect(await published()).toEqual([old]);

    await rotate();
    const [next] = await published();
    expect([await published(), await signing()]).toEqual([[next, old], old]);
    passSeconds(DAY - 5);
    const { id_token } = await connect(await registerApp(), await browserOf());
    passSeconds(10);
    expect([decodeProtectedHeader(id_token).kid, await signing()]).toEqual([old, next]);
    await jwtVerify(id_token, createLocalJWKSet(await publishedKeys()));

    passSeconds(DAY);
    await tendSigningKeys();
    expect([await published(), await db().signingKey.count()]).toEqual([[next], 1]);
  });

  it('go at once when withdrawn', async () => {
    await db().signingKey.deleteMany();
    const leaked = await signing();
    await withdrawSigningKey(app.operator, leaked);
    expect(await listSigningKeys(app.operator)).toMatchObject([
      { id: await signing(), role: 'current' },
    ]);
    expect(await published()).not.toContain(leaked);
  });

  it('outlast a change of AUTH_SECRET, and are replaced if it was dropped too soon', async () => {
    const [kid, { authSecrets }] = [await signing(), settings()];
    onTestFinished(() => void Object.assign(settings(), { authSecrets }));
    settings().authSecrets = ['the second secret', ...authSecrets];
    await tendSigningKeys();
    settings().authSecrets = ['the second secret'];
    expect(await signing()).toBe(kid);
    settings().authSecrets = ['the third secret'];
    expect(await signing()).not.toBe(kid);
  });
});
