import {
  alertOn,
  button,
  expect,
  heading,
  hydrated,
  link,
  test,
} from '@/gatehouse/testing/browser';
import { addDocument, addProject } from '../test-records';

test('a lead shares a project, and its role flows to the documents', async ({
  page,
  team,
  visitAs,
}) => {
  await hydrated(page, () => visitAs(team.editor, `${team.home}/projects`));
  await link(page, 'New project').click();
  await page.getByLabel('Name').fill('Launch');
  await button(page, 'Create project').click();
  await expect(heading(page)).toHaveText('Launch');
  const project = page.url();

  await page.getByLabel('Email').fill('nobody@example.test');
  await page.getByLabel('Role').selectOption('contributor');
  await button(page, 'Add to project').click();
  await expect(alertOn(page)).toContainText('has that email');
  await expect(page.getByLabel('Role')).toHaveValue('contributor');
  await page.getByLabel('Email').fill(team.author.email.toUpperCase());
  await button(page, 'Add to project').click();
  await expect(page.getByRole('list', { name: 'Project members' })).toContainText(
    'The Authorcontributor',
  );

  await link(page, 'New document').click();
  await page.getByLabel('Title').fill('Brief');
  await button(page, 'Create document').click();
  await expect(heading(page)).toHaveText('Brief');
  const document = page.url();

  await visitAs(team.author, document);
  await expect(link(page, 'Edit')).toBeVisible();
  await visitAs(team.editor, project);
  await button(page, 'Remove The Author').click();
  await expect(page.getByText('Nobody has been added')).toBeVisible();
  expect((await visitAs(team.author, document)).status()).toBe(404);
});

test('archiving a project takes the controls from its documents, and restoring brings them back', async ({
  page,
  team,
  visitAs,
}) => {
  const { id } = await addProject(team.tenant);
  await addDocument(team.tenant, { title: 'Plan', projectId: id });
  await hydrated(page, () => visitAs(team.admin, `${team.home}/projects/${id}`));
  await expect(link(page, 'Edit Plan')).toBeVisible();
  await button(page, 'Archive').click();
  await expect(page.getByText('Project archived')).toBeVisible();
  await expect(link(page, 'Edit Plan')).toHaveCount(0);
  await button(page, 'Restore').click();
  await expect(link(page, 'Edit Plan')).toBeVisible();
});

test('a search is kept from page to page', async ({ page, team, visitAs }) => {
  for (const title of ['50% off', '500 off', '50% more']) await addDocument(team.tenant, { title });
  await visitAs(team.viewer, `${team.home}/documents`);
  await page.getByRole('searchbox').fill('50%');
  await button(page, 'Apply').click();
  const titles = page.getByRole('list', { name: 'Documents' }).getByRole('link');
  await expect(titles).toHaveText(['50% more', '50% off']);
  await page.goto(`${page.url()}&limit=1`);
  await link(page, 'Next page').click();
  await expect(titles).toHaveText(['50% off']);
});
