// What holds for every product. These run on the real app, beside the product's own specs.
import { addMember } from '@/test/factories';
import { filesIn } from './support/files';
import { expect, test } from './support/fixtures';
import { inspector, LONG, LOOKS } from './support/inspect';

test('the app starts, and its public pages open', async ({ page, request }) => {
  expect((await request.get('/api/health')).status()).toBe(200);
  for (const path of ['/', '/sign-in']) expect((await page.goto(path)).status(), path).toBe(200);
});

test('the routes make one OpenAPI document', async ({ request }) => {
  const response = await request.get('/api/openapi.json');
  expect(response.status(), 'The server’s log names the declarations that clash.').toBe(200);
  expect(Object.keys((await response.json()).paths)).toContain('/api/health');
});

test('each link of an admin’s navigation opens', async ({ page, team, visitAs }) => {
  expect((await visitAs(team.admin, team.home)).status()).toBe(200);
  // The home is the product's, and may lead anywhere. This page has the navigation for certain.
  await page.goto(`${team.home}/members`);
  const links = page.getByRole('navigation', { name: 'Workspace' }).getByRole('link');
  await expect(links.filter({ hasText: 'Audit log' }).first()).toBeVisible();
  for (const url of await links.evaluateAll((all) => all.map(({ href }) => href))) {
    expect.soft((await page.goto(url)).status(), url).toBe(200);
    // A page that fails after its first bytes is sent with a 200.
    await expect
      .soft(page.getByRole('heading', { name: 'This page did not load' }), url)
      .toHaveCount(0);
  }
});

/** A feature names its pages in a pages.ts, in a folder of e2e/. */
const PAGE_LISTS = filesIn('e2e').filter((path) => /^e2e\/.+\/pages\.ts$/.test(path));

for (const look of PAGE_LISTS.length > 0 ? LOOKS : []) {
  test.describe(`${look.colorScheme} at ${look.viewport.width} px`, () => {
    test.use(look);

    test('each listed page passes axe, fits, and asks no other origin', async ({
      page,
      team,
      visitAs,
      baseURL,
    }) => {
      test.slow();
      const member = await addMember(team.tenant, [], { name: LONG, department: LONG });
      const { inspect, origins } = inspector(page);
      await visitAs(team.admin, team.home);
      for (const list of PAGE_LISTS) {
        const { default: pages } = await import(`../${list}`);
        for (const path of await pages({ team, member, long: LONG }))
          await inspect(team.home + path);
      }
      expect([...origins]).toEqual([baseURL]);
    });
  });
}
