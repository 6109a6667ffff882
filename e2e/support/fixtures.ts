import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { test as base, expect } from '@playwright/test';
import { engine } from '@/server/access/engine';
import { addMember, createTeam, newClient } from '@/test/factories';
import { launch } from './launch';
import { signInContext, tokenOf } from './sessions';
import { sharedApp } from './shared-app';

export { expect };

/** A misspelt role would grant nothing, and a test that expects a refusal would pass for that reason. */
async function requireRoles(tenant, roles) {
  const known = (await engine.admin.listRoles({ scope: tenant.slug })).map(({ id }) => id);
  const unknown = roles.find((id) => !known.includes(id));
  if (unknown !== undefined)
    throw new Error(`There is no role "${unknown}". Use one of: ${known.join(', ')}.`);
}

/** For the product's specs, which run on the real app. Gatehouse's own build on it in gatehouse.ts. */
export const test = base.extend({
  product: ['real', { scope: 'worker' }],

  /** Points this process at the app and its database. The wait may hold a build, and has its own limit. */
  app: [
    async ({ product }, use) => {
      const variables = await sharedApp(product);
      Object.assign(process.env, variables);
      await use({ url: variables.APP_URL });
    },
    { scope: 'worker', auto: true, timeout: 0 },
  ],

  baseURL: ({ app }, use) => use(app.url),

  // biome-ignore lint/correctness/noEmptyPattern: Playwright reads dependencies from the pattern
  extraHTTPHeaders: ({}, use) => use({ 'x-forwarded-for': newClient().address }),

  /** A new tenant with an admin, an editor, an author and a viewer, and its addresses. */
  // biome-ignore lint/correctness/noEmptyPattern: as above
  team: async ({}, use) => {
    const team = await createTeam();
    await use({ ...team, home: `/t/${team.tenant.slug}`, api: `/api/t/${team.tenant.slug}` });
  },

  /** Starts apps of the test's own, on one data folder unless told otherwise. */
  // biome-ignore lint/correctness/noEmptyPattern: as above
  start: async ({}, use) => {
    const folder = mkdtempSync(join(tmpdir(), 'gatehouse e2e '));
    const apps = [];
    await use(async ({ DATA_DIR = 'data', ...settings } = {}, ...how) => {
      apps.push(await launch({ ...settings, DATA_DIR: join(folder, DATA_DIR) }, ...how));
      return apps.at(-1);
    });
    await Promise.all(apps.map((app) => app.stop()));
    rmSync(folder, { recursive: true, force: true, maxRetries: 5 });
  },

  /** Signs the page's browser in, and opens `path`. */
  visitAs: ({ page, baseURL }, use) =>
    use(async (user, path) => {
      await signInContext(page.context(), user, baseURL);
      return page.goto(path);
    }),

  /** Signs the page's browser in as a new member of `team` with these roles, and gives that user. */
  signInAs: ({ page, team, baseURL }, use) =>
    use(async (...roles) => {
      await requireRoles(team.tenant, roles);
      const user = await addMember(team.tenant, roles);
      await signInContext(page.context(), user, baseURL);
      return user;
    }),

  /** Gives the options that send a request with the user's access token. */
  // biome-ignore lint/correctness/noEmptyPattern: as above
  as: ({}, use) => use(tokenOf),

  // An uncaught error, a failed hydration or something that the CSP blocks fails whichever test meets it.
  page: async ({ page }, use) => {
    const errors = [];
    page.on('pageerror', (error) => errors.push(error.message));
    page.on(
      'console',
      (line) => line.text().includes('Content Security Policy') && errors.push(line.text()),
    );
    await use(page);
    expect(errors).toEqual([]);
  },
});
