import { once } from 'node:events';
import {
  alertOn,
  button,
  expect,
  focus,
  heading,
  hydrated,
  link,
  setRoles,
  test,
} from '@/gatehouse/testing/browser';
import { addDocument } from '../test-records';

for (const javaScriptEnabled of [true, false]) {
  test.describe(`with JavaScript ${javaScriptEnabled ? 'on' : 'off'}`, () => {
    test.use({ javaScriptEnabled });

    test('an editor writes, corrects and publishes a document', async ({ page, team, visitAs }) => {
      const content = '\n<img src=x onerror="alert(1)">\n\nSecond paragraph';
      await visitAs(team.editor, `${team.home}/documents`);
      await link(page, 'New document').click();
      await page.getByLabel('Title').fill('x'.repeat(201));
      await page.getByLabel('Content').fill(content);
      await button(page, 'Create document').click();
      await expect(alertOn(page)).toHaveText('Title must be at most 200 characters.');
      await expect(page.getByLabel('Content')).toHaveValue(content);

      await page.getByLabel('Title').fill('<b>Plan</b>');
      await button(page, 'Create document').click();
      await expect(heading(page)).toHaveText('<b>Plan</b>');
      await expect(page.getByText('<img src=x')).toBeVisible();

      await link(page, 'Edit').click();
      await expect(page.getByLabel('Content')).toHaveValue(content);
      await page.getByLabel('Title').fill('Better plan');
      await button(page, 'Save changes').click();
      await expect(heading(page)).toHaveText('Better plan');

      await expect(button(page, 'Delete')).toHaveCount(0);
      await button(page, 'Publish').click();
      await expect(page.getByText('Published', { exact: true })).toBeVisible();
    });
  });
}

test('an admin deletes a document, after confirming', async ({ page, team, visitAs }) => {
  const { id } = await addDocument(team.tenant);
  await hydrated(page, () => visitAs(team.admin, `${team.home}/documents/${id}`));
  await button(page, 'Delete').click();
  await button(page, 'Cancel').click();
  await expect(page.getByRole('alertdialog')).toBeHidden();

  await button(page, 'Delete').click();
  await button(page, 'Delete document').click();
  await expect(page.getByText('No documents to show')).toBeVisible();
});

for (const [role, listed, editable] of [
  ['admin', ['Sales', 'Legal'], ['Sales', 'Legal']],
  ['editor', ['Sales', 'Legal'], ['Sales']],
  ['author', ['Legal'], ['Legal']],
  ['viewer', ['Sales', 'Legal'], []],
]) {
  test(`the ${role} sees their rows, and edit links to match`, async ({ page, team, visitAs }) => {
    await addDocument(team.tenant, {
      title: 'Legal',
      department: 'Legal',
      authorId: team.author.id,
    });
    await addDocument(team.tenant, { title: 'Sales' });
    await visitAs(team[role], `${team.home}/documents`);

    const rows = page.getByRole('list', { name: 'Documents' }).getByRole('listitem');
    const withEdit = rows.filter({ has: page.getByRole('link', { name: /^Edit/ }) });
    const starting = (titles) => titles.map((title) => new RegExp(`^${title}`));
    await expect(rows).toHaveText(starting(listed));
    await expect(withEdit).toHaveText(starting(editable));
  });
}

test('a long list comes in pages', async ({ page, team, visitAs }) => {
  for (const title of ['One', 'Two', 'Three']) await addDocument(team.tenant, { title });
  await visitAs(team.viewer, `${team.home}/documents?limit=2`);
  const titles = page.getByRole('list', { name: 'Documents' }).getByRole('link');
  await expect(titles).toHaveText(['Three', 'Two']);
  await link(page, 'Next page').click();
  await expect(titles).toHaveText(['One']);
  await expect(link(page, 'Next page')).toHaveCount(0);
});

for (const [mishap, happen, message] of [
  [
    'the role is revoked',
    (_page, team) => setRoles(team.tenant, team.author, []),
    /do not let you/,
  ],
  ['the session ends', (page) => page.request.post('/api/auth/logout'), /You are signed out/],
  ['the network drops', (page) => page.context().setOffline(true), /did not answer/],
]) {
  test(`typed text survives when ${mishap}`, async ({ page, team, visitAs }) => {
    await hydrated(page, () => visitAs(team.author, `${team.home}/documents/new`));
    await page.getByLabel('Title').fill('Hours of work');
    await happen(page, team);
    await button(page, 'Create document').click();

    await expect(alertOn(page)).toHaveText(message);
    // Long enough for a render, had one been asked for, to replace the form.
    await page.waitForTimeout(1000);
    await expect(page.getByLabel('Title')).toHaveValue('Hours of work');
  });
}

test('text too large to send stays in the form', async ({ page, team, visitAs }) => {
  await hydrated(page, () => visitAs(team.author, `${team.home}/documents/new`));
  await page.getByLabel('Title').fill('Large');
  await page.getByLabel('Content').evaluate((area) => {
    area.value = 'word '.repeat(250_000);
  });
  await button(page, 'Create document').click();
  await expect(alertOn(page)).toContainText('more than 900 kB');
  expect(await page.getByLabel('Content').inputValue()).toHaveLength(1_250_000);
});

test("saving over someone else's change warns first", async ({
  page,
  team,
  visitAs,
  as,
  request,
}) => {
  const { id } = await addDocument(team.tenant);
  await hydrated(page, () => visitAs(team.editor, `${team.home}/documents/${id}/edit`));
  await page.getByLabel('Title').fill('Mine');
  const theirs = { ...(await as(team.admin)), data: { content: 'Theirs' } };
  await request.patch(`${team.api}/documents/${id}`, theirs);

  await button(page, 'Save changes').click();
  await expect(alertOn(page)).toContainText('Someone changed this document');
  await expect(page.getByLabel('Title')).toHaveValue('Mine');
  await button(page, 'Save changes').click();
  await expect(heading(page)).toHaveText('Mine');
});

test('text typed before hydration survives a refresh', async ({ page, team, signInAs }) => {
  const typed = new EventTarget();
  const mayLoad = once(typed, 'done');
  await page.route('**/_next/**/*.js', (route) => mayLoad.then(() => route.continue()));
  const author = await signInAs('author');
  await page.goto(`${team.home}/documents/new`, { waitUntil: 'commit' });
  await page.getByLabel('Title').fill('Early');
  await hydrated(page, () => typed.dispatchEvent(new Event('done')));

  await setRoles(team.tenant, author, []);
  await hydrated(page, () => focus(page));
  await page.waitForTimeout(1000);
  await expect(page.getByLabel('Title')).toHaveValue('Early');
});
