/** @module-tag slow */

import { decodeJwt, exportJWK, generateKeyPair, SignJWT, UnsecuredJWT } from 'jose';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { authConfig } from '@/auth.config';
import { freePort } from '@/scripts/launch/ports';
import { newEmail } from '@/test/factories';
import { arrive, comeBack, depart, withIssuer } from '@/test/federation';
import { aborted, done } from '@/test/flows';
import { everythingStored, passSeconds } from '@/test/helpers';
import { CLIENT } from '@/test/issuer';
import { startHttp } from '@/test/servers';
import { db } from '../database/client';
import { parseSettings } from '../settings/parse';
import { github, google, microsoft } from '../settings/presets';
import { checkProviders } from './providers';

vi.mock('../log');

const issuer = await withIssuer();

function offering(provider) {
  const before = authConfig.providers;
  authConfig.providers = [...before, provider];
  onTestFinished(() => void Object.assign(authConfig, { providers: before }));
}

async function expectRefusal(trip, reason) {
  const sessions = await db().session.count();
  const reply = await comeBack(trip);
  expect(reply).toMatchObject(aborted(reason));
  expect([reply.browser.cookie, reply.browser.token, await db().session.count()]).toEqual([
    undefined,
    undefined,
    sessions,
  ]);
}

const away = () => depart('trusted', { login: newEmail() });

describe('the request', () => {
  it('has PKCE, a state and a nonce, each new, and stores none', async () => {
    const [one, other] = [await away(), await away()].map(({ url }) =>
      Object.fromEntries(url.searchParams),
    );
    expect(one).toMatchObject({
      code_challenge_method: 'S256',
      redirect_uri: 'http://localhost:3000/api/auth/callback/trusted',
    });
    for (const name of ['state', 'nonce', 'code_challenge']) {
      expect(one[name]).toMatch(/^[\w-]{43}$/);
      expect(one[name]).not.toBe(other[name]);
      expect(await everythingStored()).not.toContain(one[name]);
    }
  });

  it('says so when the issuer is down', async () => {
    offering({
      id: 'down',
      name: 'Down',
      issuer: `http://127.0.0.1:${await freePort()}`,
      ...CLIENT,
    });
    await expect(depart('down')).rejects.toMatchObject({
      status: 502,
      message: expect.stringContaining('does not answer'),
    });
  });
});

describe('the answer', () => {
  it('counts only in the browser that asked, once, and at that provider’s callback', async () => {
    const trip = await away();
    await expectRefusal({ ...trip, jar: (await away()).jar }, 'provider-gone');
    await expectRefusal(
      {
        ...trip,
        jar: new Map(trip.jar),
        back: String(trip.back).replace('/trusted', '/untrusted'),
      },
      'provider-gone',
    );
    const copy = new Map(trip.jar);
    expect(await comeBack(trip)).toMatchObject(done);
    await expectRefusal({ ...trip, jar: copy }, 'provider-refused');
  });

  it('takes no code that was given to another request', async () => {
    const [mine, stolen] = [await away(), await away()];
    mine.back.searchParams.set('code', stolen.back.searchParams.get('code'));
    await expectRefusal(mine, 'provider-refused');
  });

  it('must name its issuer', async () => {
    const trip = await away();
    trip.back.searchParams.set('iss', 'https://other.test');
    await expectRefusal(trip, 'provider-invalid');
  });

  it('may be that the user refused', async () => {
    await expectRefusal(await depart('trusted', { deny: '1' }), 'provider-declined');
  });

  it.each([
    ['fails', (response) => response.writeHead(503).end(), 'provider-down'],
    ['hangs up', (response) => response.destroy(), 'provider-down'],
    [
      'never ends its answer',
      (response) => response.writeHead(200).write('{') || true,
      'provider-down',
    ],
    ['sends too much', (response) => response.end('x'.repeat(2 ** 21)), 'provider-down'],
    ['sends a page', (response) => response.end('<html>'), 'provider-invalid'],
    [
      'redirects',
      (response) => response.writeHead(307, { location: '/elsewhere' }).end(),
      'provider-invalid',
    ],
  ])('gives no session when the token endpoint %s', async (_case, answer, reason) => {
    const trip = await away();
    issuer.fault = ({ url }, response) => url === '/token' && answer(response);
    await expectRefusal(trip, reason);
    expect(issuer.requests).not.toContain('/elsewhere');
  });
});

describe('an ID token', () => {
  const signed =
    (changes, key = issuer.privateKey, alg = 'RS256') =>
    async (token) =>
      new SignJWT({ ...decodeJwt(token), ...changes })
        .setProtectedHeader({ alg, kid: 'key' })
        .sign(await key);

  it('that is only signed again passes, so the changes below are what fails', async () => {
    issuer.tamper = signed({});
    expect(await arrive('trusted', newEmail())).toMatchObject(done);
  });

  it.each([
    [
      'another key',
      signed(
        {},
        generateKeyPair('RS256').then(({ privateKey }) => privateKey),
      ),
    ],
    ['the client secret as its key', signed({}, Buffer.from(CLIENT.clientSecret), 'HS256')],
    ['no signature', (token) => new UnsecuredJWT(decodeJwt(token)).encode()],
    ['another issuer', signed({ iss: 'https://other.test' })],
    ['another audience', signed({ aud: 'other' })],
    ['another nonce', signed({ nonce: 'other' })],
    ['no nonce', signed({ nonce: undefined })],
    ['an expiry that has passed', signed({ exp: 1_000_000_000 })],
    ['a start that is still to come', signed({ nbf: 4_000_000_000 })],
    ['another subject than its userinfo', signed({ sub: 'other' })],
    ['a subject that cannot be stored', signed({ sub: 'a\0', email: 'a@example.test' })],
    ['nothing in it', () => undefined],
  ])('with %s gives no session', async (_case, tamper) => {
    issuer.tamper = tamper;
    await expectRefusal(await away(), 'provider-invalid');
  });

  it('cannot bring its own key, or say where to fetch one', async () => {
    const { privateKey, publicKey } = await generateKeyPair('RS256');
    const jwk = { ...(await exportJWK(publicKey)), kid: 'own' };
    const keys = await startHttp(() => [200, JSON.stringify({ keys: [jwk] })]);
    onTestFinished(keys.stop);
    const address = `http://${keys.host}/keys`;
    for (const header of [{ jwk }, { jku: address }, { x5u: address }]) {
      issuer.tamper = (token) =>
        new SignJWT(decodeJwt(token))
          .setProtectedHeader({ alg: 'RS256', kid: 'own', ...header })
          .sign(privateKey);
      await expectRefusal(await away(), 'provider-invalid');
    }
    expect(keys.requests).toEqual([]);
  });

  it('is neither stored nor given to the browser', async () => {
    let signature = '';
    issuer.tamper = (token) => {
      signature = token.split('.')[2];
      return token;
    };
    const trip = await away();
    const reply = await comeBack(trip);
    expect(reply).toMatchObject(done);
    expect([await everythingStored(), ...trip.jar.values(), reply.redirect].join()).not.toContain(
      signature,
    );
  });

  it('counts as one factor, whatever it claims', async () => {
    issuer.tamper = signed({ amr: ['mfa', 'hwk'], acr: 'phrh' });
    const { browser } = await arrive('trusted', newEmail());
    expect((await browser.caller()).session.claims).toEqual({
      flow: 'provider',
      proofs: ['provider'],
    });
  });

  it('must show a recent sign-in where providerMaxAge asks for one', async () => {
    authConfig.providerMaxAge = (id) => (id === 'trusted' ? 300 : undefined);
    onTestFinished(() => void Object.assign(authConfig, { providerMaxAge: undefined }));
    expect((await depart('untrusted')).url.searchParams.has('max_age')).toBe(false);
    const trip = await away();
    expect(trip.url.searchParams.get('max_age')).toBe('300');
    expect(await comeBack(trip)).toMatchObject(done);

    for (const auth_time of [undefined, Math.floor(Date.now() / 1000) - 400]) {
      issuer.tamper = signed({ auth_time });
      await expectRefusal(await away(), 'provider-invalid');
    }
  });

  it('starts a session with our lifetimes, and not its own', async () => {
    const { browser } = await arrive('trusted', newEmail());
    const { createdAt, expiresAt } = (await browser.caller()).session;
    expect(expiresAt - createdAt).toBe(authConfig.session.lifetime * 1000);
    passSeconds(authConfig.session.idle);
    expect(await browser.caller()).toBeUndefined();
  });
});

describe('the presets', () => {
  it.each([
    [google, { email: 'a@gmail.com', email_verified: true }, true],
    [google, { email: 'a@example.test', email_verified: 'true', hd: 'example.test' }, true],
    [google, { email: 'a@example.test', email_verified: true }, false],
    [google, { email: 'a@gmail.com', email_verified: 'false' }, false],
    [microsoft, { email: 'a@example.test', xms_edov: true }, true],
    [microsoft, { email: 'a@example.test', email_verified: true }, false],
  ])('%o takes %j as proof: %s', (preset, claims, expected) => {
    expect(preset(CLIENT).trustsEmail(claims)).toBe(expected);
  });

  it('come from settings, which name what is missing', () => {
    const given = (name) => ({ [`${name}_CLIENT_ID`]: 'id', [`${name}_CLIENT_SECRET`]: 'secret' });
    const { providers } = parseSettings({
      ...given('GOOGLE'),
      ...given('MICROSOFT'),
      ...given('GITHUB'),
      MICROSOFT_DIRECTORY: 'organizations',
    });
    expect(providers.map((one) => one.issuer)).toEqual([
      'https://accounts.google.com',
      'https://login.microsoftonline.com/organizations/v2.0',
      'https://github.com/login/oauth',
    ]);
    expect(() => parseSettings(given('OIDC'))).toThrow(
      'OIDC_CLIENT_ID is set, so set OIDC_ISSUER.',
    );
  });

  it.each([
    [{ id: 'trusted' }, 'an id of its own'],
    [{ id: 'workspace-1' }, 'an id of its own'],
    [{ clientSecret: '' }, 'clientSecret'],
    [{ issuer: 'http://id.example.test' }, 'https'],
  ])('stop the start at a provider with %j', (change, message) => {
    offering({ ...google(CLIENT), ...change });
    expect(checkProviders).toThrow(message);
  });

  async function viaGitHub(token, email) {
    const answers = {
      '/login/oauth/access_token': token,
      '/user': { id: 583, login: 'handle', name: null },
      '/user/emails?per_page=100': [
        { email: newEmail(), primary: false, verified: true },
        { email, primary: true, verified: true },
      ],
    };
    const server = await startHttp(({ url }) => [200, JSON.stringify(answers[url])]);
    onTestFinished(server.stop);
    offering(github({ ...CLIENT, web: `http://${server.host}`, api: `http://${server.host}` }));
    const trip = await depart('github');
    const back = `/api/auth/callback/github?code=c&state=${trip.url.searchParams.get('state')}`;
    return { ...trip, back, requests: server.requests };
  }

  it('sign in through GitHub, by its numeric id and its primary email', async () => {
    const email = newEmail();
    const trip = await viaGitHub(
      { access_token: 'gho', token_type: 'bearer', scope: 'user:email' },
      email,
    );
    expect(await comeBack(trip)).toMatchObject(done);
    expect(
      await db().identity.findFirst({ where: { user: { email, name: 'handle' } } }),
    ).toMatchObject({ subject: '583' });

    const [exchange, profile] = trip.requests;
    expect(exchange.headers.accept).toBe('application/json');
    expect([...new URLSearchParams(exchange.body).keys()]).toEqual(
      expect.arrayContaining(['client_id', 'client_secret', 'code_verifier']),
    );
    expect(profile.headers).toMatchObject({
      authorization: 'Bearer gho',
      'user-agent': expect.any(String),
    });
  });

  it('take GitHub’s error, which comes with 200, for a failure', async () => {
    await expectRefusal(
      await viaGitHub({ error: 'bad_verification_code' }, newEmail()),
      'provider-invalid',
    );
  });
});
