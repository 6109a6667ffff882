import { expect } from '@playwright/test';
import { PASSWORD } from '@/test/factories';

export async function submitPassword(
  request,
  { email, password = PASSWORD },
  { url = '', headers = {}, ...start } = {},
) {
  const send = (data) => request.post(`${url}/api/auth/flow`, { data, headers });
  const { token } = await (await send({ flow: 'login', ...start })).json();
  return send({ token, input: { identifier: email, password } });
}

export async function signIn(request, user, options) {
  const reply = await (await submitPassword(request, user, options)).json();
  expect(reply).toMatchObject({ status: 'done' });
  return reply;
}

export async function bearer(request, user, options) {
  const { tokens } = await signIn(request, user, { ...options, transport: 'token' });
  return { headers: { authorization: `Bearer ${tokens.accessToken}` } };
}

export async function expectProblem(pending, status, code) {
  const response = await pending;
  expect(response.status()).toBe(status);
  expect(response.headers()['content-type']).toBe('application/problem+json');
  const problem = await response.json();
  expect(problem).toMatchObject({ status, code });
  return problem;
}
