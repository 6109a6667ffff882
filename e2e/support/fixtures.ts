import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { test as base, expect } from '@playwright/test';
import { createTeam, newClient } from '@/test/factories';
import { bearer, signIn } from './api';
import { launch } from './launch';

export { expect };

export const test = base.extend({
  baseURL: process.env.APP_URL,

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
  visitAs: ({ page }, use) =>
    use(async (user, path) => {
      await signIn(page.request, user);
      return page.goto(path);
    }),

  /** Gives the options that send a request with the user's access token. */
  as: ({ request }, use) => use((user) => bearer(request, user)),

  // An uncaught error, such as a failed hydration, fails whichever test meets it.
  page: async ({ page }, use) => {
    const errors = [];
    page.on('pageerror', (error) => errors.push(error.message));
    await use(page);
    expect(errors).toEqual([]);
  },
});
