import { createDatabase, sql } from '@/test/databases';
import { PASSWORD } from '@/test/factories';
import { TEST_SECRET } from '@/test/settings';
import { bearer, expectProblem, submitPassword } from './support/api';
import { migratedDatabase } from './support/databases';
import { expect, test } from './support/gatehouse';
import { button, heading } from './support/page';

test('production has no demo, and a link that makes the first operator', async ({
  start,
  page,
  request,
}) => {
  const APP_URL = 'https://app.example.test';
  const DATABASE_URL = await createDatabase(process.env.DATABASE_URL);
  const SMTP_URL = 'smtp://127.0.0.1:1';
  const app = await start({ APP_URL, DATABASE_URL, SMTP_URL, AUTH_SECRET: TEST_SECRET });
  expect(app.output).not.toMatch(/demo/i);
  expect(await sql(DATABASE_URL, 'SELECT FROM "User"')).toEqual([]);

  // Stands in for a proxy that ends TLS and forwards to another port.
  await page.route(`${APP_URL}/**`, async (route) => {
    const url = route.request().url().replace(APP_URL, app.url);
    const headers = await route.request().allHeaders();
    await route.fulfill({ response: await route.fetch({ url, headers, maxRedirects: 0 }) });
  });
  const [setupLink] = /https:\S+\/setup\S+/.exec(app.output);
  await page.goto(setupLink, { waitUntil: 'networkidle' });
  await page.getByLabel('Name').fill('First Operator');
  await page.getByLabel('Email').fill('first@example.test');
  await button(page, 'Continue').click();
  await expect(heading(page)).toHaveText('Choose a password');
  await page.reload({ waitUntil: 'networkidle' });
  await page.getByLabel('New password').fill(PASSWORD);
  await button(page, 'Save password').click();
  await expect(heading(page)).toHaveText('No workspace yet');
  expect(await page.context().cookies(APP_URL)).toMatchObject([
    { name: '__Host-gatehouse-session', secure: true, httpOnly: true },
    { name: '__Host-gatehouse-device-seen', secure: true, httpOnly: true },
  ]);

  await page.goto(setupLink);
  await expect(heading(page)).toHaveText('This link has expired or was used');
  expect(app.output).not.toContain('mailbox');
  const signup = await request.post(`${app.url}/api/auth/flow`, { data: { flow: 'signup' } });
  expect(await signup.json()).toEqual({ status: 'aborted', reason: 'signup-closed' });
  const fromLocalhost = { data: { flow: 'login' }, headers: { origin: app.url } };
  await expectProblem(
    request.post(`${app.url}/api/auth/flow`, fromLocalhost),
    403,
    'cross_site_request',
  );
  await page.unrouteAll({ behavior: 'ignoreErrors' });
});

test('local mode listens on loopback only, and trusts no forwarded address', async ({
  start,
  request,
}) => {
  const DATABASE_URL = await migratedDatabase();
  const { url, port } = await start({ DATABASE_URL, DEMO_PASSWORD: PASSWORD });
  await submitPassword(request, { email: 'viewer@acme.test' }, { url });
  expect(await sql(DATABASE_URL, 'SELECT address FROM "Session"')).toEqual([
    { address: expect.stringMatching(/^(127\.0\.0\.1|::1)$/) },
  ]);

  // A server on every address would answer on this one too.
  await expect(
    request.get(`http://127.0.0.2:${port}/api/health`, { timeout: 2000 }),
  ).rejects.toThrow();
});

test('an outage gives 503 and signs nobody out', async ({ start, request }) => {
  const DATABASE_URL = await migratedDatabase();
  const { url } = await start({ DATABASE_URL, DEMO_PASSWORD: PASSWORD });
  const admin = await bearer(request, { email: 'admin@acme.test' }, { url });
  const paths = ['/api/health', '/api/auth/session', '/api/t/acme/members'];
  const name = new URL(DATABASE_URL).pathname.slice(1);
  const run = (text) => sql(process.env.DATABASE_URL, text);

  await run(`ALTER DATABASE ${name} ALLOW_CONNECTIONS false`);
  await run(
    `SELECT pg_terminate_backend(pid, 5000) FROM pg_stat_activity WHERE datname = '${name}'`,
  );
  for (const path of paths) await expectProblem(request.get(url + path, admin), 503, 'unavailable');

  await run(`ALTER DATABASE ${name} ALLOW_CONNECTIONS true`);
  for (const path of paths) expect((await request.get(url + path, admin)).status()).toBe(200);
});
