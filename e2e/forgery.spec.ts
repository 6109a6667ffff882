import { db } from '@/server/database/client';
import { createTeam, newClient, rolesOf } from '@/test/factories';
import { expectProblem, signIn } from './support/api';
import { expect, test } from './support/gatehouse';
import { expectOnlyAdminSees } from './support/leaks';
import { alertOn, hydrated } from './support/page';

const FOREIGN = [
  { origin: 'https://elsewhere.invalid' },
  { origin: 'http://localhost:1' },
  { origin: 'null' },
  { origin: 'https://elsewhere.invalid', 'x-forwarded-host': 'elsewhere.invalid' },
  { 'sec-fetch-site': 'cross-site' },
  { 'sec-fetch-site': 'same-site' },
];

test('a route refuses a cross-site write with the cookie', async ({ request, team, baseURL }) => {
  await signIn(request, team.admin);
  const role = `${team.api}/members/${team.viewer.id}/roles/admin`;
  for (const headers of FOREIGN) {
    await expectProblem(request.put(role, { headers }), 403, 'cross_site_request');
    await expectProblem(request.post('/api/auth/logout', { headers }), 403, 'cross_site_request');
    await expectProblem(
      request.post('/api/auth/flow', { headers, data: { flow: 'login' } }),
      403,
      'cross_site_request',
    );
  }
  expect(await rolesOf(team.tenant, team.viewer)).toEqual(['viewer']);
  expect((await request.put(role, { headers: { origin: baseURL } })).status()).toBe(204);
});

test('a server action refuses a cross-site form', async ({ page, team, visitAs, baseURL }) => {
  await visitAs(team.admin, `${team.home}/members`);
  const form = page.locator('form', { hasText: 'The Viewer' });
  const fields = await form.evaluate((element) => Object.fromEntries(new FormData(element)));
  const post = (headers) =>
    page.request.post(page.url(), { headers, multipart: { ...fields, assign: 'admin' } });

  for (const headers of FOREIGN) expect((await post(headers)).status()).toBe(403);
  expect(await rolesOf(team.tenant, team.viewer)).toEqual(['viewer']);
  await post({ origin: baseURL });
  expect(await rolesOf(team.tenant, team.viewer)).toEqual(['admin', 'viewer']);
});

test("a form edited to name another tenant's member changes nothing", async ({
  page,
  team,
  visitAs,
}) => {
  const other = await createTeam();
  await hydrated(page, () => visitAs(team.admin, `${team.home}/members`));
  const form = page.locator('form', { hasText: 'The Viewer' });
  await form.evaluate(({ elements }, { tenant, viewer }) => {
    elements.tenant.value = tenant.slug;
    elements.userId.value = viewer.id;
  }, other);
  await form.getByRole('button', { name: 'Admin' }).click();

  await expect(alertOn(page)).toContainText('That workspace does not exist');
  expect(await rolesOf(other.tenant, other.viewer)).toEqual(['viewer']);
});

test('a refused page holds nothing protected, however it is fetched', async ({ request, team }) => {
  await expectOnlyAdminSees(request, team, [
    [`${team.home}/members`, team.editor.email, 403],
    [`${team.home}/members/${team.editor.id}`, team.editor.email, 403],
  ]);
});

test('a forged host never reaches a redirect', async ({ request, team }) => {
  const headers = { host: 'elsewhere.invalid', 'x-forwarded-host': 'elsewhere.invalid' };
  const response = await request.get(team.home, { headers, maxRedirects: 0 });
  expect(response.headers().location).toBe(`/sign-in?next=${encodeURIComponent(team.home)}`);
});

test('the client address is the one that the trusted hop saw', async ({ request, team }) => {
  const [claimed, seen] = [newClient().address, newClient().address];
  const headers = { 'x-forwarded-for': `${claimed}, ${seen}`, 'x-gatehouse-address': claimed };
  await signIn(request, team.viewer, { headers });
  const session = await db().session.findFirst({ where: { userId: team.viewer.id } });
  expect(session.address).toBe(seen);
});
