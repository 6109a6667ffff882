import { exportJWK, generateKeyPair, SignJWT } from 'jose';
import { expect, it, vi } from 'vitest';
import { microsoft } from '../settings/presets';
import { authorizationUrl, exchange } from './exchange';

// Its many directories share one authority, which openid-client knows by the host. So here, unlike in
// the other tests, the answers are given in place of the network.
const answers = vi.hoisted(() => new Map());
vi.mock('./transport', async (original) => ({
  ...(await original()),
  fetchFor: () => async (url) => Response.json(answers.get(url)),
}));

const HOST = 'https://login.microsoftonline.com';
const [ONE, OTHER] = [
  '11111111-1111-1111-1111-111111111111',
  '22222222-2222-2222-2222-222222222222',
];
const { publicKey, privateKey } = await generateKeyPair('RS256');
answers.set(`${HOST}/keys`, { keys: [await exportJWK(publicKey)] });

async function signIn(directory, claims) {
  answers.set(`${HOST}/${directory}/v2.0/.well-known/openid-configuration`, {
    issuer: `${HOST}/${directory === 'common' ? '{tenantid}' : directory}/v2.0`,
    authorization_endpoint: `${HOST}/authorize`,
    token_endpoint: `${HOST}/token`,
    jwks_uri: `${HOST}/keys`,
  });
  const provider = microsoft({ clientId: 'app', clientSecret: 'secret', directory });
  const { url, checks } = await authorizationUrl(provider);
  expect(url.searchParams.get('code_challenge_method')).toBe('S256');
  const id_token = await new SignJWT({
    sub: 's',
    aud: 'app',
    nonce: checks.nonce,
    email: 'a@example.test',
    ...claims,
  })
    .setProtectedHeader({ alg: 'RS256' })
    .setIssuedAt()
    .setExpirationTime('1m')
    .sign(privateKey);
  answers.set(`${HOST}/token`, { access_token: 't', token_type: 'Bearer', id_token });
  return exchange(provider, new URLSearchParams({ code: 'c', state: checks.state }), checks);
}

const from = (tid) => ({ tid, iss: `${HOST}/${tid}/v2.0` });

it('knows a user of any directory by that directory’s issuer', async () => {
  expect(await signIn('common', from(ONE))).toMatchObject({
    issuer: `${HOST}/${ONE}/v2.0`,
    subject: 's',
    isEmailProven: false,
  });
  await expect(signIn('common', { ...from(ONE), tid: OTHER })).rejects.toThrow(
    'unexpected JWT claim',
  );
});

it('lets no other directory in where one is named', async () => {
  expect(await signIn(ONE, { ...from(ONE), xms_edov: true })).toMatchObject({
    isEmailProven: true,
  });
  await expect(signIn(ONE, from(OTHER))).rejects.toThrow('unexpected JWT claim');
});
