import { once } from 'node:events';
import { Agent, request as send } from 'node:http';
import { db } from '@/server/database/client';
import { addMember, createTenant, newClient } from '@/test/factories';
import { signIn } from './support/api';
import { expect, test } from './support/gatehouse';
import { axeViolations, heading, link } from './support/page';

test('a suspended member is told so, and a stranger still finds nothing', async ({
  page,
  team,
  visitAs,
}) => {
  const membership = { where: { tenantId: team.tenant.id, userId: team.viewer.id } };
  await db().membership.updateMany({ ...membership, data: { status: 'suspended' } });
  await visitAs(team.viewer, '/');
  await expect(page.getByRole('main')).toContainText('Your membership of Example is suspended');

  const other = await createTenant('Elsewhere');
  expect((await page.goto(`/t/${other.slug}`)).status()).toBe(404);
  await addMember(other, ['viewer'], { user: team.viewer });
  await page.goto(`${team.home}/api-keys`);
  await expect(heading(page)).toHaveText('Your access is suspended');
  await expect(link(page, 'Elsewhere')).toBeVisible();
  expect(await axeViolations(page)).toEqual([]);
  expect((await page.request.get(`${team.api}/permissions`)).status()).toBe(404);

  await db().membership.updateMany({ ...membership, data: { status: 'active' } });
  await page.reload();
  await expect(page).toHaveURL(`${team.home}/api-keys`);
});

test('a page over the rate limit is a 429 that says why', async ({ browser, team, start }) => {
  const { DATABASE_URL, AUTH_SECRET } = process.env;
  const { url } = await start({ DATABASE_URL, AUTH_SECRET, RATE_LIMIT_USER: '1' });
  // Not the fixture's, which fails on the error that the page reports.
  const page = await browser.newPage();
  await signIn(page.request, team.viewer, { url });
  expect((await page.request.get(url + team.home)).status()).toBe(200);

  const refused = await page.goto(url + team.home);
  expect([refused.status(), Number(refused.headers()['retry-after']) > 0]).toEqual([429, true]);
  await expect(page.getByText(/You have reached the limit of 1 request a minute/)).toBeVisible();
  await page.close();
});

for (const [path, type] of [
  ['/api/auth/flow', 'application/json'],
  ['/sign-in', 'multipart/form-data; boundary=x'],
]) {
  test(`a chunked body too large for ${path} is a 413, and its connection goes on`, async ({
    baseURL,
  }) => {
    const agent = new Agent({ keepAlive: true, maxSockets: 1 });
    const headers = { 'content-type': type, 'x-forwarded-for': newClient().address };
    const large = send(baseURL + path, { agent, headers, method: 'POST' });
    large.write('x'.repeat(3 * 2 ** 20));
    const next = send(`${baseURL}/api/health`, { agent }).end();

    const answers = await Promise.all(
      [large.end(), next].map(async (one) => (await once(one, 'response'))[0].resume()),
    );
    expect(answers.map(({ statusCode }) => statusCode)).toEqual([413, 200]);
    expect(next.socket).toBe(large.socket);
    agent.destroy();
  });
}
