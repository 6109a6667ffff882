import { addMember, rolesOf } from '@/test/factories';
import { expect, test } from './support/gatehouse';
import { alertOn, button, heading, hydrated, link } from './support/page';

const toggle = (page, member, role) =>
  button(page.getByRole('group', { name: `Roles of ${member}` }), role);

test('an admin gives a role and takes it away, by keyboard', async ({ page, team, visitAs }) => {
  await hydrated(page, () => visitAs(team.admin, `${team.home}/members`));
  const editor = toggle(page, 'The Viewer', 'Editor');

  await editor.press('Enter');
  await expect(editor).toHaveAttribute('aria-pressed', 'true');
  expect(await rolesOf(team.tenant, team.viewer)).toEqual(['editor', 'viewer']);

  await page.keyboard.press('Space');
  await expect(editor).toHaveAttribute('aria-pressed', 'false');
  expect(await rolesOf(team.tenant, team.viewer)).toEqual(['viewer']);
});

test('an admin can step down only once there is another', async ({ page, team, visitAs }) => {
  await hydrated(page, () => visitAs(team.admin, `${team.home}/members`));
  const stepDown = async () => {
    await toggle(page, 'The Admin', 'Admin').click();
    await button(page, 'Give up role').click();
  };
  await stepDown();
  await expect(alertOn(page)).toContainText('needs at least one admin');

  await addMember(team.tenant, ['admin']);
  await stepDown();
  await expect(heading(page)).toHaveText('You do not have access to this page');
  await expect(link(page, 'Members')).toHaveCount(0);
});

test('the second click of a double click does not undo the first', async ({
  page,
  team,
  visitAs,
}) => {
  await hydrated(page, () => visitAs(team.admin, `${team.home}/members`));
  const editor = toggle(page, 'The Viewer', 'Editor');
  await editor.click();
  await expect(editor).toHaveAttribute('aria-pressed', 'true');
  await page.mouse.down({ clickCount: 2 });
  await page.mouse.up({ clickCount: 2 });

  await toggle(page, 'The Viewer', 'Author').click();
  await expect
    .poll(() => rolesOf(team.tenant, team.viewer))
    .toEqual(['author', 'editor', 'viewer']);
});
