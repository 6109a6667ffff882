import { addDocument, addMember, createTenant, setRoles } from '@/test/factories';
import { expect, test } from './support/fixtures';
import { alertOn, button, focus, heading, hydrated, link, watchFor } from './support/page';

test.describe('before any script runs', () => {
  test.use({ javaScriptEnabled: false });

  for (const [role, count] of [
    ['admin', 1],
    ['viewer', 0],
  ]) {
    test(`the ${role} has exactly their controls`, async ({ page, team, visitAs }) => {
      await visitAs(team[role], `${team.home}/documents`);
      await expect(heading(page)).toHaveText('Documents');
      await expect(link(page, 'New document')).toHaveCount(count);
      await expect(link(page, 'Members')).toHaveCount(count);
    });
  }
});

test('controls follow a role change when the window regains focus', async ({
  page,
  team,
  visitAs,
}) => {
  await addDocument(team.tenant, { title: 'Plan' });
  await hydrated(page, () => visitAs(team.viewer, `${team.home}/documents`));

  for (const [role, count] of [
    ['admin', 1],
    ['viewer', 0],
  ]) {
    await setRoles(team.tenant, team.viewer, [role]);
    await focus(page);
    for (const name of ['New document', 'Members', 'Edit Plan']) {
      await expect(link(page, name)).toHaveCount(count);
    }
  }
});

test('a session that ended elsewhere leaves the page on focus', async ({ page, team, visitAs }) => {
  await hydrated(page, () => visitAs(team.viewer, team.home));
  await page.request.post('/api/auth/logout');
  await focus(page);
  await expect(heading(page)).toHaveText('Sign in to Gatehouse');
});

test('a refused action explains itself, and its control goes', async ({ page, team, visitAs }) => {
  const { id } = await addDocument(team.tenant);
  await hydrated(page, () => visitAs(team.editor, `${team.home}/documents/${id}`));
  await setRoles(team.tenant, team.editor, ['viewer']);
  await button(page, 'Publish').click();

  await expect(alertOn(page)).toContainText('do not let you publish this document');
  await expect(button(page, 'Publish')).toHaveCount(0);
  await expect(link(page, 'Edit')).toHaveCount(0);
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
  await setRoles(team.tenant, team.admin, ['viewer']);
  const wasSeen = await watchFor(page, 'New document');
  await link(page, 'Documents').click();

  await expect(heading(page)).toHaveText('Documents');
  await expect(link(page, 'Members')).toHaveCount(0);
  expect(await wasSeen()).toBe(false);
});

test("switching tenant brings that tenant's controls, and no flash of the last", async ({
  page,
  team,
  visitAs,
}) => {
  const other = await createTenant('Other');
  await addMember(other, ['viewer'], { user: team.admin });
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
  await expect(link(page, 'Documents')).toHaveCount(0);
});

test('a refused page opens on focus once it is allowed', async ({ page, team, visitAs }) => {
  await hydrated(page, () => visitAs(team.viewer, `${team.home}/members`));
  await expect(heading(page)).toHaveText('You do not have access to this page');
  await setRoles(team.tenant, team.viewer, ['admin']);
  await focus(page);
  await expect(heading(page)).toHaveText('Members');
});
