import { engine } from '@/server/access/engine';
import { addAuditorRole, grants, roleOf } from '@/test/console';
import { addMember, createTenant, setRoles } from '@/test/factories';
import { expect, test } from './support/gatehouse';
import { focus, heading, hydrated, link, watchFor } from './support/page';

/** Leaves the user one right: to see the members, with none of the controls on that page. */
async function makeReader({ tenant }, user) {
  await engine.admin.saveRole(roleOf('reader', grants('member', 'read'), { scope: tenant.slug }));
  await setRoles(tenant, user, ['reader']);
}

test.describe('before any script runs', () => {
  test.use({ javaScriptEnabled: false });

  for (const [role, count] of [
    ['admin', 1],
    ['viewer', 0],
  ]) {
    test(`the ${role} has exactly their controls`, async ({ page, team, visitAs }) => {
      await makeReader(team, team.viewer);
      await visitAs(team[role], `${team.home}/members`);
      await expect(heading(page)).toHaveText('Members');
      await expect(link(page, 'Invite')).toHaveCount(count);
      await expect(link(page, 'Audit log')).toHaveCount(count);
    });
  }
});

test('a session that ended elsewhere leaves the page on focus', async ({ page, team, visitAs }) => {
  await hydrated(page, () => visitAs(team.viewer, team.home));
  await page.request.post('/api/auth/logout');
  await focus(page);
  await expect(heading(page)).toHaveText('Sign in to Gatehouse');
});

test('a refused page takes its link away', async ({ page, team, visitAs }) => {
  await hydrated(page, () => visitAs(team.admin, team.home));
  await setRoles(team.tenant, team.admin, ['viewer']);
  await link(page, 'Members').click();
  await expect(heading(page)).toHaveText('You do not have access to this page');
  await expect(link(page, 'Members')).toHaveCount(0);
});

test('the next page never flashes a control of a role just lost', async ({
  page,
  team,
  visitAs,
}) => {
  await hydrated(page, () => visitAs(team.admin, team.home));
  await makeReader(team, team.admin);
  const wasSeen = await watchFor(page, 'Invite');
  await link(page, 'Members').click();

  await expect(heading(page)).toHaveText('Members');
  await expect(link(page, 'Audit log')).toHaveCount(0);
  expect(await wasSeen()).toBe(false);
});

test("switching tenant brings that tenant's controls, and no flash of the last", async ({
  page,
  team,
  visitAs,
}) => {
  const other = await createTenant('Other');
  await addMember(other, [await addAuditorRole(other)], { user: team.admin });
  await hydrated(page, () => visitAs(team.admin, team.home));
  await expect(link(page, 'Members')).toBeVisible();

  const wasSeen = await watchFor(page, 'Other', 'Members');
  await page.getByRole('button', { name: /switch workspace/ }).click();
  await expect(page.getByRole('menuitem')).toHaveText([/Example/, /Other/, 'New workspace']);
  await page.getByRole('menuitem', { name: 'Other' }).click();
  await expect(heading(page)).toHaveText('Other');
  expect(await wasSeen()).toBe(false);

  await setRoles(team.tenant, team.admin, []);
  await page.goBack();
  await expect(heading(page)).toHaveText('Example');
  await expect(link(page, 'Audit log')).toHaveCount(0);
});

test('a refused page opens on focus once it is allowed', async ({ page, team, visitAs }) => {
  await hydrated(page, () => visitAs(team.viewer, `${team.home}/members`));
  await expect(heading(page)).toHaveText('You do not have access to this page');
  await setRoles(team.tenant, team.viewer, ['admin']);
  await focus(page);
  await expect(heading(page)).toHaveText('Members');
});
