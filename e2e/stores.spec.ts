import { freePort } from '@/scripts/launch/ports';
import { hasServer } from '@/scripts/servers';
import { sql } from '@/test/databases';
import { PASSWORD } from '@/test/factories';
import { startRedis } from '@/test/redis';
import { TEST_SECRET } from '@/test/settings';
import { bearer, expectProblem, signIn, submitPassword } from './support/api';
import { migratedDatabase } from './support/databases';
import { test as base, expect } from './support/gatehouse';
import { button, fillSignIn, heading } from './support/page';

const VIEWER = { email: 'viewer@acme.test' };

const test = base.extend({
  store: ['prisma', { option: true }],

  /** The settings of an app on that store, and a way to take the store down and bring it back. */
  backend: async ({ store }, use) => {
    base.skip(store === 'redis' && !hasServer('redis-server'), 'redis-server is not on PATH');
    const DATABASE_URL = await migratedDatabase();
    const settings = { DATABASE_URL, DEMO_PASSWORD: PASSWORD, AUTH_SECRET: TEST_SECRET };
    if (store === 'redis') {
      const { url, stop, start, remove } = await startRedis();
      await use({ settings: { ...settings, REDIS_URL: url }, stop, start });
      return remove();
    }

    const name = new URL(DATABASE_URL).pathname.slice(1);
    const run = (text) => sql(process.env.DATABASE_URL, text);
    await use({
      settings: { ...settings, CREDENTIAL_STORE: store },
      async stop() {
        await run(`ALTER DATABASE ${name} ALLOW_CONNECTIONS false`);
        await run(
          `SELECT pg_terminate_backend(pid, 5000) FROM pg_stat_activity WHERE datname = '${name}'`,
        );
      },
      start: () => run(`ALTER DATABASE ${name} ALLOW_CONNECTIONS true`),
    });
  },
});

for (const store of ['prisma', 'redis', 'memory', 'jwt', 'encrypted']) {
  test.describe(`on the ${store} store`, () => {
    test.use({ store });

    test('an outage gives 503 and signs nobody out, and then sessions can be ended', async ({
      start,
      backend,
      page,
      request,
    }) => {
      const { url } = await start(backend.settings);
      const program = await bearer(request, VIEWER, { url });
      await page.goto(`${url}/account/sessions`);
      await fillSignIn(page, VIEWER);
      await expect(heading(page)).toHaveText('Sessions');
      const cookies = await page.context().cookies();
      const status = async (options) =>
        (await request.get(`${url}/api/auth/session`, options)).status();
      const sessions = await sql(backend.settings.DATABASE_URL, 'SELECT FROM "Session"');
      expect(sessions).toHaveLength(store === 'prisma' ? 2 : 0);

      await backend.stop();
      for (const pending of [
        request.get(`${url}/api/t/acme/permissions`, program),
        page.request.get(`${url}/api/auth/session`),
        page.request.post(`${url}/api/auth/logout`, { headers: { origin: url } }),
        submitPassword(request, VIEWER, { url }),
      ]) {
        await expectProblem(pending, 503, 'unavailable');
      }
      for (const path of ['/', '/t/acme', '/account/sessions']) {
        expect((await page.goto(url + path)).status(), path).toBe(503);
        await expect(button(page, 'Try again')).toBeVisible();
      }
      expect(await page.context().cookies()).toEqual(cookies);

      await backend.start();
      await expect.poll(() => status(program)).toBe(200);
      await page.reload({ waitUntil: 'networkidle' });
      await button(page, 'Sign out all others').click();
      await button(page, 'Sign them out').click();
      await expect(page.getByRole('status')).toHaveText('Every other device is signed out.');
      expect(await status(program)).toBe(401);

      const copied = {
        headers: { cookie: cookies.map(({ name, value }) => `${name}=${value}`).join('; ') },
      };
      expect(await status(copied)).toBe(200);
      await button(page, 'Sign out').click();
      await expect(page).toHaveURL(/sign-in/);
      expect(await status(copied)).toBe(401);
    });
  });
}

test.describe('two instances', () => {
  test.use({ store: 'jwt' });

  test('share tokens while the secret is replaced, and see a revocation on the next request', async ({
    start,
    backend,
    request,
  }) => {
    const settings = { ...backend.settings, APP_URL: 'http://app.localhost' };
    const before = await start(settings);
    const after = await start({
      ...settings,
      DATA_DIR: 'other',
      AUTH_SECRET: `new ${TEST_SECRET}`,
      PREVIOUS_AUTH_SECRET: TEST_SECRET,
    });
    const { tokens } = await signIn(request, VIEWER, { url: before.url, transport: 'token' });
    const options = { headers: { authorization: `Bearer ${tokens.accessToken}` } };

    expect((await request.get(`${before.url}/api/auth/session`, options)).status()).toBe(200);
    expect((await request.post(`${after.url}/api/auth/logout`, options)).status()).toBe(204);
    await expectProblem(
      request.get(`${before.url}/api/auth/session`, options),
      401,
      'unauthenticated',
    );
  });
});

test('a start without its Redis says so, and not the password', async ({ start, backend }) => {
  const REDIS_URL = `redis://:hunter2@127.0.0.1:${await freePort()}`;
  const app = await start({ ...backend.settings, CREDENTIAL_STORE: '', REDIS_URL });
  expect(app.exitCode()).toBe(1);
  expect(app.errors).toContain('Start it, or correct REDIS_URL.');
  expect(app.output + app.errors).not.toContain('hunter2');
});
