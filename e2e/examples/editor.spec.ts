import { addDocument } from '@/product/examples/test-records';
import { roleOf, save } from '@/test/console';
import { actorIn, addMember, rolesOf } from '@/test/factories';
import { field, group, list, openPreview, pick, secondBrowser } from '../support/console';
import { expect, test } from '../support/fixtures';
import { see } from '../support/forms';
import { alertOn, button, focus, heading, hydrated, link } from '../support/page';

test('a role and a policy made in the editor change another browser’s rows, fields and buttons', async ({
  page,
  browser,
  team,
  visitAs,
}) => {
  test.slow();
  const { tenant, home } = team;
  const member = await addMember(tenant, [], { name: 'The Reviewer' });
  const plan = await addDocument(tenant, {
    title: 'Plan',
    status: 'review',
    reviewComments: 'Too long',
  });
  await addDocument(tenant, { title: 'Secret', status: 'review', department: 'Legal' });
  await addDocument(tenant, { title: 'Sketch' });
  const other = await secondBrowser(browser, member, home);
  await expect(link(other, 'Documents')).toHaveCount(0);

  await hydrated(page, () => visitAs(team.admin, `${home}/roles/new`));
  await field(page, 'Name').fill('Reviewer');
  await button(page, 'Read documents').click();
  await button(page, 'Delete documents').click();
  const reading = page.getByRole('listitem', { name: 'read documents' });
  await button(reading, 'Edit').click();
  await button(reading, 'Add condition').click();
  await expect(reading).toContainText('A condition has no value yet.');
  await field(reading, 'Attribute').selectOption('its status');
  await field(reading, 'Value').fill('review');
  await button(reading, 'Content').click();
  await expect(reading).toContainText(
    'May read a document if its status is “review”. Every field but its content and internal notes.',
  );
  await see(page, 'New role');
  await openPreview(page);
  await button(page, 'Save role').click();
  await expect(page.getByText('“Reviewer” is saved')).toBeVisible();
  await see(page, 'Roles');

  await link(page, 'Members').click();
  await button(group(page, 'Roles of The Reviewer'), 'Reviewer').click();
  await expect.poll(() => rolesOf(tenant, member)).toEqual(['reviewer']);
  await focus(other);
  await link(other, 'Documents').click();
  const rows = list(other, 'Documents').getByRole('listitem');
  await expect(rows).toHaveText([/Secret/, /Plan/]);
  await link(other, 'Plan').click();
  await expect(other.getByText('Too long')).toBeVisible();
  await expect(other.getByText(plan.content, { exact: true })).toHaveCount(0);
  await expect(button(other, 'Delete')).toBeVisible();

  await link(page, 'Policies').click();
  await link(page, 'New policy').click();
  await field(page, 'Name').fill('Own department');
  await button(group(page, 'Roles'), 'Reviewer').click();
  const [first, second] = ['Rule 1', 'Rule 2'].map((name) => page.getByRole('listitem', { name }));
  await button(first, 'Documents').click();
  await button(first, 'Read').click();
  await button(first, 'Add condition').click();
  await field(first, 'Operator').selectOption('is not');
  await field(first, 'Compared with').selectOption('the member’s department');
  await expect(first).toContainText(
    'Nobody with the role Reviewer may read a document if its department is not the member’s department.',
  );
  await button(page, 'Add rule').click();
  await button(second, 'Documents').click();
  await button(second, 'Delete').click();
  await see(page, 'New policy');
  await openPreview(page);
  await expect(list(page, 'Impact')).toContainText('1 member loses the right to read documents');
  await expect(list(page, 'Impact')).toContainText('1 document: “Secret”');
  await expect(page.getByText(/^Assumes a request on .* from 2001:db8/)).toBeVisible();
  await see(page, 'New policy', 'preview');
  await button(page, 'Save policy').click();
  await see(page, 'Policies');

  await focus(other);
  await expect(button(other, 'Delete')).toHaveCount(0);
  await link(other.getByRole('navigation'), 'Documents').click();
  await expect(rows).toHaveText([/Plan/]);
});

test('the builder offers only what fits, and reads it back', async ({ page, team, visitAs }) => {
  await hydrated(page, () => visitAs(team.admin, `${team.home}/policies/new`));
  await field(page, 'Name').fill('Hours');
  const rule = page.getByRole('listitem', { name: 'Rule 1' });
  for (const name of ['Projects', 'Update', 'Add condition']) await button(rule, name).click();
  await expect(field(rule, 'Attribute')).not.toContainText('its status');
  await expect(field(rule, 'Operator').getByRole('option')).toHaveText(['is']);
  await field(rule, 'Attribute').selectOption('its owner');
  await field(rule, 'Operator').selectOption('is one of');
  await pick(page, 'Value', 'The Editor');

  await button(rule, 'Add group').click();
  const inner = group(rule, 'Group');
  await field(inner, 'Attribute').selectOption('the request’s time');
  await field(inner, 'Operator').selectOption('is between');
  await field(inner, 'From').fill('22:30');
  await field(inner, 'Time zone').selectOption('Europe/Berlin');
  await button(inner, 'Add condition').click();
  await field(inner, 'Attribute').last().selectOption('the request’s address');
  await field(inner, 'Value').fill('the office');
  await page.keyboard.press('Enter');
  await expect(rule).toContainText('Give networks such as');
  await button(inner, 'Remove the office').click();
  await field(inner, 'Value').fill('192.0.2.0/24');
  await page.keyboard.press('Enter');
  await expect(rule).toContainText(
    'Nobody may update a project if its owner is one of “The Editor” and (the request’s time is between 22:30 and 17:00 (Europe/Berlin) or the request’s address is in the network “192.0.2.0/24”).',
  );
  await expect(page.getByText('No problems found.')).toBeVisible();
  await see(page, 'New policy', 'groups');
});

test('a built-in policy is read-only, and its export imports as a new one', async ({
  page,
  team,
  visitAs,
}) => {
  await hydrated(page, () => visitAs(team.admin, `${team.home}/roles/editor`));
  await see(page, 'Editor', 'built in');
  await link(page.getByRole('navigation'), 'Policies').click();
  await link(page, 'Nobody edits the archive').click();
  await see(page, 'Nobody edits the archive');
  await expect(button(page, 'Preview changes')).toHaveCount(0);
  await button(page, 'YAML').click();
  await expect(page.getByRole('textbox')).not.toBeEditable();
  const [download] = await Promise.all([
    page.waitForEvent('download'),
    button(page, 'Export').click(),
  ]);
  const yaml = Buffer.concat(await (await download.createReadStream()).toArray()).toString();

  await hydrated(page, () => page.goto(`${team.home}/policies/new`));
  await button(page, 'JSON').click();
  const text = page.getByRole('textbox', { name: 'JSON' });
  await text.fill('{ "id": ');
  await expect(alertOn(page)).toContainText('Line 1');
  await expect(button(page, 'Visual')).toBeDisabled();
  const renamed = yaml.replace('id: archive', 'id: mine');
  await page.locator('[type=file]').setInputFiles({
    name: 'mine.yaml',
    mimeType: 'text/yaml',
    buffer: Buffer.from(`\uFEFF${renamed}`, 'utf16le'),
  });
  await expect(text).toHaveValue(/"id": "mine"/);
  await see(page, 'New policy', 'JSON');
  await openPreview(page);
  await button(page, 'Save policy').click();
  await expect(heading(page)).toHaveText('Policies');

  await hydrated(page, () => page.goto(`${team.home}/policies/mine`));
  await button(page, 'YAML').click();
  await expect(page.getByRole('textbox', { name: 'YAML' })).toHaveValue(renamed);
});

test('the explorer explains, and a test case kept from it stops a save', async ({
  page,
  team,
  visitAs,
}) => {
  await addDocument(team.tenant, { title: 'Budget', department: 'Legal' });
  await hydrated(page, () => visitAs(team.admin, `${team.home}/access`));
  await pick(page, 'Member', 'The Editor');
  await field(page, 'Action').selectOption('Update');
  await pick(page, 'Record', 'Budget');
  await button(page, 'Find out').click();
  const answer = page.getByRole('region', { name: 'Answer' });
  await expect(answer).toContainText('The Editor cannot update “Budget”');
  await expect(answer).toContainText('Its department is “Sales” · here: “Legal”');
  await see(page, 'Access explorer', 'why');
  await button(page, 'Must not').click();
  await expect(list(page, 'Test cases')).toContainText('The Editor must not update “Budget”');
  await see(page, 'Access explorer', 'tests');

  await link(page, 'Who can reach it?').click();
  await pick(page, 'Record', 'Budget');
  await button(page, 'Find out').click();
  await expect(list(page, 'Members').getByRole('listitem')).toHaveText([
    /The Admin.*Delete/,
    /^The EditorRead$/,
    /^The ViewerRead$/,
  ]);
  await see(page, 'Access explorer', 'record');
  await link(page, 'What can they do?').click();
  await pick(page, 'Member', 'The Editor');
  await button(page, 'Find out').click();
  await expect(link(page, 'Update Some 0 of 1')).toBeVisible();
  await see(page, 'Access explorer', 'member');

  await link(page, 'Policies').click();
  await link(page, 'New policy').click();
  await field(page, 'Name').fill('Anyone edits');
  await field(page, 'Effect').selectOption('Allow');
  for (const name of ['Documents', 'Update']) await button(page, name).click();
  await openPreview(page);
  await expect(alertOn(page)).toContainText('This would break 1 test case');
  await expect(button(page, 'Save policy')).toBeDisabled();
  await see(page, 'New policy', 'refused');
});

test('no slip loses an edit, and the preview says what it depends on', async ({
  page,
  team,
  visitAs,
}) => {
  await addDocument(team.tenant, { status: 'draft' });
  const conditions = {
    all: [
      { field: 'resource.attributes.status', operator: 'eq', value: 'Draft' },
      { field: 'environment.ip', operator: 'exists' },
    ],
  };
  const reading = {
    action: 'read',
    resource: 'document',
    fields: { include: ['title'] },
    conditions,
  };
  await save(await actorIn(team.tenant, team.admin), 'roles', roleOf('Clerk', [reading]));
  await hydrated(page, () => visitAs(team.admin, `${team.home}/roles`));
  await link(page, 'Clerk').click();
  const rule = page.getByRole('listitem', { name: 'read documents' });
  await button(rule, 'Edit').click();
  await expect(rule).toContainText('None has “Draft” today. In use: “draft”.');
  await field(rule, 'Effect').selectOption('Deny');
  for (const name of ['Done', 'Edit']) await button(rule, name).click();
  await field(rule, 'Effect').selectOption('Allow');
  await expect(rule).toContainText('Only its title.');

  await field(page, 'Description').fill('Files things');
  await openPreview(page);
  await page.goBack();
  await expect(heading(page)).toHaveText('Roles');
  await page.goForward();
  await expect(field(page, 'Description')).toHaveValue('Files things');

  await openPreview(page);
  await expect(page.getByText('depend on when or from where')).toBeVisible();
  await field(page, 'IP address').fill('192.0.2');
  await button(page, 'Preview again').click();
  await expect(alertOn(page)).toContainText('address');
  await field(page, 'IP address').fill('192.0.2.1');
  await button(page, 'Preview again').click();
  await expect(page.getByText('from 192.0.2.1')).toBeVisible();
  await see(page, 'Clerk', 'assumption');
  await button(page, 'Save role').click();
  await expect(heading(page)).toHaveText('Roles');
  await page.goBack();
  await expect(field(page, 'Description')).toHaveValue('Files things');
  await expect(page.getByText('No changes yet.')).toBeVisible();
});
