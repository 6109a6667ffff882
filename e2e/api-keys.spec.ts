import { once } from 'node:events';
import { request as httpRequest } from 'node:http';
import { expectProblem } from './support/api';
import { expect, test } from './support/gatehouse';
import { alertOn, button, hydrated, link } from './support/page';

const holding = (secret) => ({ headers: { authorization: `Bearer ${secret}` } });

test('an admin makes a key, sees it once, and revokes it', async ({
  page,
  request,
  team,
  visitAs,
}) => {
  await hydrated(page, () => visitAs(team.admin, team.home));
  await link(page, 'API keys').click();
  await link(page, 'New key').click();
  await page.getByLabel('Name').fill('<b>Nightly</b> export');
  await button(page, 'Create key').click();
  await expect(alertOn(page)).toHaveText('Choose at least one permission.');
  await page.getByLabel('read members').check();
  await button(page, 'Create key').click();

  const secret = await page.getByRole('status', { name: 'API key' }).textContent();
  const list = () => request.get(`${team.api}/members`, holding(secret));
  expect((await list()).status()).toBe(200);

  await link(page, 'Done').click();
  await expect(page.getByRole('list', { name: 'API keys' })).toHaveText(
    /^<b>Nightly<\/b> exportgate_\w{8}….*Last used .*Expires in 3 months.*members: read/,
  );
  expect(await page.content()).not.toContain(secret);
  await page.goBack();
  await expect(page.getByLabel('Name')).toBeVisible();
  expect(await page.content()).not.toContain(secret);
  await page.goForward();

  await button(page, 'Revoke <b>Nightly</b> export').click();
  await button(page, 'Revoke key').click();
  await expect(page.getByText('No API keys')).toBeVisible();
  await expectProblem(list(), 401, 'unauthenticated');
});

test('other members see and reach no keys', async ({ page, request, team, visitAs, as }) => {
  for (const path of ['/api-keys', '/api-keys/new']) {
    expect((await visitAs(team.editor, team.home + path)).status()).toBe(403);
  }
  await expect(link(page, 'API keys')).toBeHidden();
  const [path, editor] = [`${team.api}/api-keys`, await as(team.editor)];
  const data = { name: 'Job', permissions: ['read:member'] };
  await expectProblem(request.get(path, editor), 403, 'forbidden');
  await expectProblem(request.post(path, { ...editor, data }), 403, 'forbidden');
});

test('a request that holds its body back cannot outlast its session', async ({
  request,
  team,
  as,
  baseURL,
}) => {
  const admin = await as(team.admin);
  const slow = httpRequest(`${baseURL}${team.api}/api-keys`, { method: 'POST', ...admin });
  const answered = once(slow, 'response');
  await new Promise((resolve) => slow.write('{"name":"Job",', resolve));
  // By the end of another request to that route, the slow one has reached it.
  await request.get(`${team.api}/api-keys`, admin);
  await request.post('/api/auth/logout', admin);

  slow.end('"permissions":["read:member"]}');
  expect((await answered)[0].resume().statusCode).toBe(401);
});
