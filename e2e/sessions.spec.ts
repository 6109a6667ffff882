import { createAuthedFetch } from '@/lib/auth/authed-fetch';
import { db } from '@/server/database/client';
import { setRoles } from '@/test/factories';
import { expectProblem, signIn } from './support/api';
import { expect, test } from './support/gatehouse';
import { button, fillSignIn, heading, link } from './support/page';

const MAC =
  'Mozilla/5.0 (Macintosh; Intel Mac OS X 10_15_7) AppleWebKit/537.36 (KHTML, like Gecko) Chrome/140.0.0.0 Safari/537.36';

const rows = (page) => page.getByRole('list', { name: 'Sessions' }).getByRole('listitem');

/** Signs a program in, and gives a function that asks for its session's status. */
async function device(request, user, userAgent, address = '192.0.2.7') {
  const headers = { 'user-agent': userAgent, 'x-forwarded-for': address };
  const { tokens } = await signIn(request, user, { transport: 'token', headers });
  const options = { headers: { authorization: `Bearer ${tokens.accessToken}` } };
  return async () => (await request.get('/api/auth/session', options)).status();
}

test('the page names each session, and ends one or all others', async ({
  page,
  request,
  team,
  visitAs,
}) => {
  const mac = await device(request, team.viewer, MAC, '198.51.100.4');
  const script = await device(request, team.viewer, 'curl/8.5.0');
  const strangers = await device(request, team.editor, MAC);
  await visitAs(team.viewer, team.home);
  await page.getByRole('link', { name: /The Viewer/ }).click();
  await link(page, 'Sessions').click();

  await expect(rows(page)).toHaveText([
    /This device.*Active now/,
    /^curl.*Last seen .*from 192\.0\.2\.7/,
    /^Chrome on macOS.*Last seen .*from 198\.51\.100\.4/,
  ]);
  await page.waitForLoadState('networkidle');
  await button(page, 'Sign out Chrome on macOS').click();
  await expect(rows(page)).toHaveCount(2);
  expect([await mac(), await script()]).toEqual([401, 200]);

  await button(page, 'Sign out all others').click();
  await button(page, 'Sign them out').click();
  await expect(rows(page)).toHaveText([/This device/]);
  await expect(page.getByRole('status')).toHaveText('Every other device is signed out.');
  expect([await script(), await strangers()]).toEqual([401, 200]);
});

test.describe('without JavaScript', () => {
  test.use({ javaScriptEnabled: false });

  test('the page ends a session', async ({ page, request, team, visitAs }) => {
    const mac = await device(request, team.viewer, MAC);
    await visitAs(team.viewer, '/account/sessions');
    await button(page, 'Sign out Chrome on macOS').click();
    await expect(rows(page)).toHaveCount(1);
    expect(await mac()).toBe(401);
  });
});

test("the routes list and end the caller's sessions alone", async ({ request, team, as }) => {
  const path = '/api/auth/sessions';
  const [own, second, third, editor] = [
    await as(team.viewer),
    await as(team.viewer),
    await as(team.viewer),
    await as(team.editor),
  ];
  const idOf = async (options) =>
    (await (await request.get('/api/auth/session', options)).json()).sessionId;
  const listed = async () =>
    (await (await request.get(path, own)).json()).items.map(({ id }) => id);
  const ids = await Promise.all([own, third, second].map(idOf));
  expect(await listed()).toEqual(ids);

  await expectProblem(request.get(path), 401, 'unauthenticated');
  await expectProblem(request.delete(`${path}/${ids[2]}`, editor), 404, 'not_found');
  expect((await request.delete(`${path}/${ids[2]}`, own)).status()).toBe(204);
  expect(await listed()).toEqual(ids.slice(0, 2));
  expect((await request.delete(path, own)).status()).toBe(204);
  expect(await listed()).toEqual(ids.slice(0, 1));
});

test('a reused refresh token ends its session, and the next sign-in says why', async ({
  page,
  request,
  team,
}) => {
  const { tokens } = await signIn(request, team.viewer, { transport: 'token' });
  const refresh = (data) => request.post('/api/auth/refresh', { data });
  const next = await (await refresh(tokens)).json();
  await db().credential.updateMany({
    where: { session: { userId: team.viewer.id }, rotatedAt: { not: null } },
    data: { rotatedAt: new Date(Date.now() - 31_000) },
  });
  await expectProblem(refresh(tokens), 401, 'refresh_reuse_detected');
  await expectProblem(refresh(next), 401, 'invalid_token');

  await setRoles(team.tenant, team.viewer, ['admin']);
  await page.goto(`${team.home}/members`);
  await fillSignIn(page, team.viewer);
  await expect(page.getByRole('region', { name: 'Security notice' })).toContainText(
    'we ended one of your sessions',
  );
  await button(page, 'Continue').click();
  await expect(heading(page)).toHaveText('Members');

  await page.goto('/account/sessions');
  await expect(link(page, 'Sessions')).toBeVisible();
  await expect(page.getByRole('region', { name: 'Security notice' })).toBeHidden();
});

test('the fetch wrapper gets 20 requests past an expired token with one refresh', async ({
  request,
  team,
  baseURL,
}) => {
  const { tokens } = await signIn(request, team.viewer, { transport: 'token' });
  const session = { userId: team.viewer.id };
  await db().credential.updateMany({
    where: { session, kind: 'access' },
    data: { expiresAt: new Date(0) },
  });

  const api = createAuthedFetch({ origin: baseURL, tokens });
  const responses = await Promise.all(
    Array.from({ length: 20 }, () => api(`${team.api}/permissions`)),
  );
  expect(responses.map(({ status }) => status)).toEqual(Array(20).fill(200));
  expect(await db().credential.count({ where: { session, kind: 'refresh' } })).toBe(2);
});
