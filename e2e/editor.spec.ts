import { openDefinition } from '@/server/console/history';
import { grants, policyOf, roleOf, save } from '@/test/console';
import { actorIn, rolesOf, setRoles } from '@/test/factories';
import { field, list, openPreview } from './support/console';
import { see } from './support/forms';
import { expect, test } from './support/gatehouse';
import { alertOn, button, focus, heading, hydrated, link } from './support/page';

test('two edits at once are combined, rolled back, and the role deleted with an heir', async ({
  page,
  team,
  visitAs,
}) => {
  const actor = await actorIn(team.tenant, team.admin);
  await save(actor, 'roles', roleOf('Clerk', grants('member', 'read')));
  await setRoles(team.tenant, team.viewer, ['Clerk']);
  await hydrated(page, () => visitAs(team.admin, `${team.home}/roles/Clerk`));
  await button(page, 'Remove members').click();
  await save(actor, 'roles', roleOf('Clerk', grants('member', 'read', 'suspend')));
  await focus(page);

  await openPreview(page);
  await expect(alertOn(page)).toContainText('Someone changed this role');
  await expect(page.getByRole('region', { name: 'Their change' })).toContainText(
    'May suspend any member.',
  );
  await see(page, 'Clerk', 'conflict');
  await button(page, 'Combine both').click();
  await button(page, 'Save role').click();
  const actions = async () =>
    (await openDefinition(actor, 'roles', 'Clerk')).definition.permissions.map(
      ({ action }) => action,
    );
  await expect(heading(page)).toHaveText('Roles');
  expect(await actions()).toEqual(['read', 'remove', 'suspend']);

  await link(page, 'Clerk').click();
  await link(page, 'History').click();
  await see(page, 'History of Clerk');
  await link(page, 'Restore version 1').click();
  await expect(list(page, 'Changes').getByRole('deletion')).toHaveCount(2);
  await button(page, 'Save role').click();
  await expect(heading(page)).toHaveText('Roles');
  expect(await actions()).toEqual(['read']);

  await link(page, 'Clerk').click();
  await button(page, 'Delete').click();
  await field(page, 'What do its holders get instead?').selectOption('Author');
  await expect(list(page, 'Impact')).toContainText('The Viewer');
  await see(page, 'Clerk', 'deleting');
  await button(page, 'Delete role').click();
  await expect(page.getByText('“Clerk” is deleted.')).toBeVisible();
  expect(await rolesOf(team.tenant, team.viewer)).toEqual(['author']);
});

test('text that cannot be read does not outlast its view', async ({ page, team, visitAs }) => {
  await save(await actorIn(team.tenant, team.admin), 'roles', roleOf('Clerk'));
  await hydrated(page, () => visitAs(team.admin, `${team.home}/roles/Clerk`));
  await button(page, 'YAML').click();
  await page.getByRole('textbox', { name: 'YAML' }).fill('permissions: [');
  await expect(page.getByText('The text cannot be read yet.')).toBeVisible();
  await button(page, 'Delete').click();
  await button(page, 'Back to editing').click();
  await expect(page.getByText('No changes yet.')).toBeVisible();
  await expect(button(page, 'YAML')).toBeEnabled();
});

test('a preview shows progress, and can be cancelled and run again', async ({
  page,
  team,
  visitAs,
}) => {
  for (const user of [team.editor, team.author]) await setRoles(team.tenant, user, ['admin']);
  await save(
    await actorIn(team.tenant, team.admin),
    'policies',
    policyOf('frozen', { actions: ['read'], resources: ['auditLog'] }),
  );
  await hydrated(page, () => visitAs(team.admin, `${team.home}/policies/frozen`));
  // A real preview of this size is over at once, so the first is a stream that never ends.
  const line = `${JSON.stringify({ type: 'progress', done: 100, total: 1000 })}\n`;
  await page.evaluate((lines) => {
    const real = window.fetch;
    window.fetch = async (url, init) => {
      if (!String(url).includes('/preview')) return real(url, init);
      window.fetch = real;
      init.signal.addEventListener('abort', () => Object.assign(window, { wasAborted: true }));
      return new Response(
        new ReadableStream({ start: (stream) => stream.enqueue(new TextEncoder().encode(lines)) }),
      );
    };
  }, line);
  await button(page, 'Delete').last().click();
  await expect(page.getByText('Compared 100 of 1,000 members…')).toBeVisible();
  await button(page, 'Cancel').click();
  expect(await page.evaluate(() => window.wasAborted)).toBe(true);
  await button(page, 'Run it again').click();
  await expect(list(page, 'Impact')).toContainText('3 members gain the right to read audit logs');
});
