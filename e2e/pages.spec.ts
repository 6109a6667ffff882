import AxeBuilder from '@axe-core/playwright';
import { addDocument, addMember } from '@/test/factories';
import { signIn } from './support/api';
import { expect, test } from './support/fixtures';
import { heading } from './support/page';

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
      const long = 'W'.repeat(100);
      const { id } = await addDocument(team.tenant, { title: long, content: long });
      await addMember(team.tenant, [], { name: long, department: long });
      const origins = new Set();
      page.on('request', (request) => origins.add(new URL(request.url()).origin));

      const inspect = async (path) => {
        await page.goto(path);
        await expect(heading(page)).toBeVisible();
        const { violations } = await new AxeBuilder({ page }).analyze();
        expect
          .soft(
            violations.map((one) => `${one.id}: ${one.nodes[0].html}`),
            path,
          )
          .toEqual([]);
        expect
          .soft(await page.evaluate(() => document.documentElement.scrollWidth), path)
          .toBe(width);
      };

      for (const path of ['/sign-in', '/setup', '/nothing']) await inspect(path);
      await signIn(page.request, team.admin);
      for (const path of [
        '',
        '/members',
        '/documents',
        `/documents/${id}`,
        `/documents/${id}/edit`,
      ]) {
        await inspect(team.home + path);
      }
      await signIn(page.request, team.viewer);
      await inspect(`${team.home}/members`);
      expect([...origins]).toEqual([baseURL]);
    });
  });
}
