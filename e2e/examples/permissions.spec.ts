import { addDocument } from '@/product/examples/test-records';
import { setRoles } from '@/test/factories';
import { expect, test } from '../support/fixtures';
import { alertOn, button, focus, hydrated, link } from '../support/page';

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

test('a refused action explains itself, and its control goes', async ({ page, team, visitAs }) => {
  const { id } = await addDocument(team.tenant);
  await hydrated(page, () => visitAs(team.editor, `${team.home}/documents/${id}`));
  await setRoles(team.tenant, team.editor, ['viewer']);
  await button(page, 'Publish').click();

  await expect(alertOn(page)).toContainText('do not let you publish this document');
  await expect(button(page, 'Publish')).toHaveCount(0);
  await expect(link(page, 'Edit')).toHaveCount(0);
});
