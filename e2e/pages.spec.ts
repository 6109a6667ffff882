import { readdirSync } from 'node:fs';
import { createApiKey } from '@/server/api-keys/keys';
import { leaveReuseNotice } from '@/server/credentials/notices';
import { db } from '@/server/database/client';
import { actorIn, addMember } from '@/test/factories';
import { signIn } from './support/api';
import { expect, test } from './support/fixtures';
import { axeViolations, heading } from './support/page';

/** A feature adds its pages in e2e/<folder>/pages.ts, which spares it a browser of its own. */
const PAGE_LISTS = readdirSync(new URL('.', import.meta.url), { recursive: true })
  .filter((file) => /[\\/]pages\.ts$/.test(file))
  .map((file) => `./${file.replaceAll('\\', '/')}`);

for (const [colorScheme, width] of [
  ['light', 1280],
  ['dark', 360],
]) {
  test.describe(`${colorScheme} at ${width} px`, () => {
    test.use({ colorScheme, viewport: { width, height: 800 } });

    test('each page passes axe, fits, and asks no other origin', async ({
      page,
      team,
      baseURL,
    }) => {
      test.slow();
      const long = 'W'.repeat(100);
      const member = await addMember(team.tenant, [], { name: long, department: long });
      const ofFeatures = [];
      for (const list of PAGE_LISTS)
        ofFeatures.push(...(await (await import(list)).default({ team, member, long })));
      const origins = new Set();
      page.on('request', (request) => origins.add(new URL(request.url()).origin));

      const inspect = async (path) => {
        await page.goto(path);
        await expect(heading(page)).toBeVisible();
        expect.soft(await axeViolations(page), path).toEqual([]);
        expect
          .soft(await page.evaluate(() => document.documentElement.scrollWidth), path)
          .toBe(width);
      };

      for (const path of ['/sign-in', '/setup', '/nothing']) await inspect(path);
      await signIn(page.request, team.admin, {
        transport: 'token',
        headers: { 'user-agent': long },
      });
      await signIn(page.request, team.admin);
      await leaveReuseNotice(db(), team.admin.id, { detectedAt: new Date(), endedAll: false });
      await inspect('/account/sessions');
      await createApiKey(await actorIn(team.tenant, team.admin), {
        name: long,
        permissions: ['read:member'],
      });
      for (const path of ['', '/members', '/api-keys', '/api-keys/new', ...ofFeatures]) {
        await inspect(team.home + path);
      }
      await signIn(page.request, team.viewer);
      await inspect(`${team.home}/members`);
      expect([...origins]).toEqual([baseURL]);
    });
  });
}
