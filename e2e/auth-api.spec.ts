import { authConfig } from '@/auth.config';
import { PASSWORD } from '@/test/factories';
import { expectProblem, signIn, submitPassword } from './support/api';
import { expect, test } from './support/gatehouse';

const withToken = (token) => ({ headers: { authorization: `Bearer ${token}` } });

test('a flow signs in with a cookie, once', async ({ request, team }) => {
  const { id, email, name } = team.viewer;
  const send = (data) => request.post('/api/auth/flow', { data });
  const first = await (await send({ flow: 'login', next: '/after' })).json();
  expect(first).toEqual({
    status: 'pending',
    token: expect.any(String),
    step: 'credentials',
    data: {
      offers: { magicLink: true, recovery: true, signup: true },
      passkeyRequest: expect.any(Object),
      providers: [{ label: 'Example ID', value: 'oidc' }],
    },
  });
  await expectProblem(request.get('/api/auth/session'), 401, 'unauthenticated');

  const submission = { token: first.token, input: { identifier: email, password: PASSWORD } };
  expect(await (await send(submission)).json()).toEqual({ status: 'done', redirect: '/after' });
  await expectProblem(send(submission), 410, 'flow_gone');

  const session = await request.get('/api/auth/session');
  expect((await session.json()).user).toEqual({ id, email, name });
  expect(session.headers()['cache-control']).toBe('no-store');

  expect((await request.get('/api/auth/logout')).status()).toBe(405);
  expect((await request.post('/api/auth/logout')).status()).toBe(204);
  await expectProblem(request.get('/api/auth/session'), 401, 'unauthenticated');
});

test('tokens sign in, refresh and sign out', async ({ request, team }) => {
  const { tokens } = await signIn(request, team.viewer, { transport: 'token' });
  expect((await request.storageState()).cookies).toEqual([]);

  const refresh = ({ refreshToken }) =>
    request.post('/api/auth/refresh', { data: { refreshToken } });
  const next = await (await refresh(tokens)).json();
  expect(next).toEqual({
    accessToken: expect.any(String),
    accessExpiresAt: expect.any(Number),
    refreshToken: expect.any(String),
    refreshExpiresAt: expect.any(Number),
  });
  expect((await request.get('/api/auth/session', withToken(next.accessToken))).status()).toBe(200);

  await request.post('/api/auth/logout', withToken(next.accessToken));
  await expectProblem(
    request.get('/api/auth/session', withToken(tokens.accessToken)),
    401,
    'unauthenticated',
  );
  await expectProblem(refresh(next), 401, 'invalid_token');
});

test('too many guesses get 429 with Retry-After', async ({ request, team }) => {
  const { limit, window } = authConfig.attempts.perAccount;
  const guess = () => submitPassword(request, { ...team.viewer, password: 'wrong' });
  for (let count = 0; count < limit; count++) expect((await guess()).status()).toBe(200);

  const refusal = await guess();
  await expectProblem(refusal, 429, 'too_many_attempts');
  expect(Number(refusal.headers()['retry-after'])).toBeGreaterThan(0);
  expect(Number(refusal.headers()['retry-after'])).toBeLessThanOrEqual(window);
});

test('a bad bearer token is 401, even beside a good cookie', async ({ request, team }) => {
  await signIn(request, team.viewer);
  for (const token of ['%', '', 'a b', 'x'.repeat(43)]) {
    await expectProblem(request.get('/api/auth/session', withToken(token)), 401, 'unauthenticated');
  }
});

for (const [what, body, status, code] of [
  ['broken JSON', '{"flow":', 400, 'invalid_json'],
  ['no body', '', 400, 'invalid_json'],
  ['a list', '[]', 400, 'invalid_json'],
  ['deep nesting', `{"flow":${'['.repeat(30_000)}${']'.repeat(30_000)}}`, 400, 'invalid_json'],
  ['a NUL', '{"token":"a","input":{"identifier":"a\\u0000"}}', 400, 'invalid_input'],
  ['an unknown flow', '{"flow":"constructor"}', 400, 'invalid_input'],
  ['a token that is not text', '{"token":{"not":""}}', 400, 'invalid_input'],
  ['a made-up token', '{"token":"a.b.c.d.e"}', 410, 'flow_gone'],
  ['over 1 MiB', JSON.stringify({ flow: 'x'.repeat(1024 * 1024) }), 413, 'body_too_large'],
]) {
  test(`${what} gets ${status}`, async ({ request }) => {
    await expectProblem(request.post('/api/auth/flow', { data: Buffer.from(body) }), status, code);
  });
}

test('an unknown route is a problem too', async ({ request }) => {
  await expectProblem(request.get('/api/nothing/here'), 404, 'not_found');
});
