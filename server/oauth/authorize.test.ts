import { describe, expect, it } from 'vitest';
import { passSeconds } from '@/test/helpers';
import { allowed, browserOf, connect, REDIRECT_URI, registerApp, requestCode } from '@/test/oauth';
import { callRoute } from '@/test/routes';
import { db } from '../database/client';
import { createApp, updateApp } from './apps';
import { approve, deny, describeRequest } from './consent';

const app = await registerApp();
const signedOut = () => ({ jar: new Map() });

describe('a request', () => {
  it.each([
    [{ client_id: 'other' }, 'app-unknown'],
    [{ client_id: '\0' }, 'app-unknown'],
    ...[
      undefined,
      `${REDIRECT_URI}/`,
      `${REDIRECT_URI}?next=1`,
      `${REDIRECT_URI}/../back`,
      'https://WIKI.test/back',
      'https://wiki.test:443/back',
      'https://wiki.test.evil.test/back',
      [REDIRECT_URI, 'https://evil.test'],
    ].map((redirect_uri) => [{ redirect_uri }, 'app-redirect']),
  ])('with %j is sent nowhere', async (parameters, failure) => {
    const { to } = await requestCode(app, signedOut(), parameters);
    expect(to.href).toBe(`http://localhost:3000/authorize?failure=${failure}`);
  });

  it.each([
    [{ code_challenge: undefined }, 'invalid_request'],
    [{ code_challenge_method: 'plain' }, 'invalid_request'],
    [{ code_challenge_method: undefined }, 'invalid_request'],
    [{ response_type: 'token' }, 'unsupported_response_type'],
    [{ response_type: 'code id_token' }, 'unsupported_response_type'],
    [{ response_mode: 'fragment' }, 'invalid_request'],
    [{ scope: 'openid admin' }, 'invalid_scope'],
    [{ scope: undefined }, 'invalid_scope'],
    [{ scope: ['openid', 'email'] }, 'invalid_request'],
    [{ nonce: 'n'.repeat(501) }, 'invalid_request'],
    [{ prompt: 'none login' }, 'invalid_request'],
    [{ max_age: '-1' }, 'invalid_request'],
    [{ request_uri: 'https://wiki.test/request' }, 'request_uri_not_supported'],
    [{ prompt: 'none' }, 'login_required'],
  ])('with %j goes back with an error', async (parameters, error) => {
    const { to, answer } = await requestCode(app, signedOut(), parameters);
    expect(to.origin + to.pathname).toBe(REDIRECT_URI);
    expect(answer).toEqual({
      error,
      error_description: expect.any(String),
      state: 'a b&c',
      iss: 'http://localhost:3000',
    });
  });

  it('may come as another site’s form', async () => {
    const response = await callRoute('/api/oauth/authorize', {
      method: 'POST',
      headers: { origin: 'https://wiki.test' },
      body: new URLSearchParams({ client_id: 'a b' }),
    });
    expect(response.headers.get('location')).toBe(
      'http://localhost:3000/api/oauth/authorize?client_id=a+b',
    );
  });
});

describe('consent', () => {
  it('is given only in the browser that brought the request, once, and in time', async () => {
    const [browser, other] = [await browserOf(), await browserOf()];
    const [{ asking }, elsewhere] = [
      await requestCode(app, browser),
      await requestCode(app, other),
    ];
    const misplaced = { ...elsewhere.asking, id: asking.id };
    expect([
      await describeRequest(await other.caller(), misplaced),
      await approve(await other.caller(), misplaced),
      await deny(misplaced),
    ]).toEqual(['gone', null, null]);

    const caller = await browser.caller();
    const answers = await Promise.all([1, 2, 3].map(() => approve(caller, asking)));
    expect(answers.filter(Boolean)).toEqual([expect.stringContaining('code=')]);
    passSeconds(1801);
    expect(await approve(await other.caller(), elsewhere.asking)).toBeNull();
  });

  it('when denied gives access_denied, and cannot be given afterwards', async () => {
    const browser = await browserOf();
    const { asking } = await requestCode(app, browser);
    expect(Object.fromEntries(new URL(await deny(asking)).searchParams)).toMatchObject({
      error: 'access_denied',
      state: 'a b&c',
    });
    expect(await approve(await browser.caller(), asking)).toBeNull();
    expect(await db().grant.count({ where: { userId: browser.user.id } })).toBe(0);
  });

  it('is remembered for the scopes that it named', async () => {
    const browser = await browserOf();
    const outcome = async (parameters) => {
      const { answer } = await requestCode(app, browser, parameters);
      return answer.error ?? (answer.code ? 'code' : 'page');
    };
    expect(await outcome({ prompt: 'none' })).toBe('consent_required');
    await allowed(app, browser);
    expect([
      await outcome({ scope: 'openid' }),
      await outcome({ prompt: 'none' }),
      await outcome({ prompt: 'consent' }),
      await outcome({ scope: 'openid pages:read' }),
    ]).toEqual(['code', 'code', 'page', 'page']);
  });

  it('is asked each time for a public app that anyone on the device could pose as', async () => {
    const redirect_uri = 'com.example.wiki:/back';
    const [native, browser] = [
      await registerApp({ isPublic: true, redirectUris: [redirect_uri] }),
      await browserOf(),
    ];
    await allowed(native, browser, { redirect_uri });
    const { asking } = await requestCode(native, browser, { redirect_uri });
    expect(await describeRequest(await browser.caller(), asking)).toMatchObject({
      destination: 'com.example.wiki',
      wasAllowed: false,
    });
  });

  it.each([[{ prompt: 'login' }], [{ max_age: '60' }]])(
    'takes a new sign-in for %j',
    async (parameters) => {
      const browser = await browserOf();
      await connect(app, browser);
      passSeconds(120);
      const { asking } = await requestCode(app, browser, parameters);
      expect([
        await describeRequest(await browser.caller(), asking),
        await approve(await browser.caller(), asking),
      ]).toEqual(['sign-in', null]);
      expect(await approve(await (await browserOf(browser.user)).caller(), asking)).toContain(
        'code=',
      );
    },
  );

  it('is not for an impersonator or a tenant’s single sign-on to give', async () => {
    const browser = await browserOf();
    const [{ asking }, caller] = [await requestCode(app, browser), await browser.caller()];
    const session = {
      ...caller.session,
      claims: { confinedTo: { tenantId: 't', identityId: 'i' } },
    };
    expect(await approve({ ...caller, impersonator: app.operator.user }, asking)).toBeNull();
    expect(await approve({ ...caller, session }, asking)).toBeNull();
  });

  it('comes too late once the operator has taken the redirect URI away', async () => {
    const [changed, browser] = [await registerApp(), await browserOf()];
    const { asking } = await requestCode(changed, browser);
    await updateApp(changed.operator, changed.id, {
      name: 'Wiki',
      redirectUris: [],
      scopes: changed.scopes,
    });
    expect(await approve(await browser.caller(), asking)).toBeNull();
  });
});

it.each([
  'http://wiki.test/back',
  'https://wiki.test/back#part',
  'https://*.wiki.test/back',
  'https://user@wiki.test/',
  'https:wiki.test',
  'javascript:alert(1)',
  'data:text/html,x',
  '/back',
  'https://wiki.test/a b',
])('registers no app with the redirect URI %s', async (uri) => {
  await expect(
    createApp(app.operator, { name: 'Wiki', redirectUris: [uri], scopes: [] }),
  ).rejects.toThrow('is no redirect URI');
});
