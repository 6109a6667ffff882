import { addCar, addDocument, addProject } from '@/product/examples/test-records';
import { db } from '@/server/database/client';
import { expect, test } from '../support/fixtures';
import { alertOn, button, focus, heading, hydrated, link } from '../support/page';
import { signInContext } from '../support/sessions';

const SECRETS = {
  internalNotes: 'secret-note',
  reviewComments: 'secret-comment',
  price: '7654321',
};

for (const [role, visible] of [
  ['admin', Object.values(SECRETS)],
  ['editor', []],
  ['author', []],
  ['viewer', []],
]) {
  test(`no page, RSC payload or route gives the ${role} a hidden field`, async ({ page, team }) => {
    const { price, ...notes } = SECRETS;
    const project = await addProject(team.tenant, [[team.author, 'lead']]);
    const { id } = await addDocument(team.tenant, {
      ...notes,
      projectId: project.id,
      authorId: team.author.id,
    });
    const car = await addCar(team.tenant, 'A', {
      purchase: { dealer: 'Harbour', price: Number(price) },
    });
    await signInContext(page.context(), team[role]);

    const pages = [
      'documents',
      `documents/${id}`,
      `documents/${id}/edit`,
      `projects/${project.id}`,
      'fleet',
      `fleet/cars/${car.id}`,
      `fleet/cars/${car.id}/edit`,
    ];
    const routes = [
      'documents?select=internalNotes,reviewComments',
      'documents/groups?by=reviewComments',
      'projects?include=documents',
      'cars',
    ];
    const textOf = async (paths, headers) => {
      const responses = await Promise.all(paths.map((path) => page.request.get(path, { headers })));
      return (await Promise.all(responses.map((response) => response.text()))).join();
    };
    const paths = pages.map((path) => `${team.home}/${path}`);
    const [html, rsc] = [await textOf(paths), await textOf(paths, { rsc: '1' })];
    expect(rsc).not.toContain('<!DOCTYPE');
    for (const text of [html, rsc, await textOf(routes.map((path) => `${team.api}/${path}`))]) {
      expect(Object.values(SECRETS).filter((secret) => text.includes(secret))).toEqual(visible);
    }
  });
}

for (const [role, status, labels] of [
  [
    'admin',
    'draft',
    ['Title', 'Content', 'Project', 'Status', 'Review comments', 'Internal notes', 'Published on'],
  ],
  ['editor', 'draft', ['Title', 'Content', 'Project', 'Status']],
  ['editor', 'review', ['Title', 'Content', 'Project', 'Status', 'Review comments']],
  ['author', 'review', ['Title', 'Content', 'Project']],
]) {
  test(`the ${role}'s form for a document in ${status} has their fields, and saves no other`, async ({
    page,
    team,
    visitAs,
  }) => {
    const { id: projectId } = await addProject(team.tenant);
    const document = await addDocument(team.tenant, {
      status,
      projectId,
      authorId: team.author.id,
      reviewComments: 'Kept',
      internalNotes: 'Kept',
      publishedAt: new Date('2030-01-31T09:30:00Z'),
    });
    await visitAs(team[role], `${team.home}/documents/${document.id}/edit`);
    await expect(page.getByRole('main').locator('label')).toHaveText(labels);
    await page.getByLabel('Title').fill('Changed');
    await button(page, 'Save changes').click();
    await expect(heading(page)).toHaveText('Changed');
    expect(await db().document.findUnique({ where: { id: document.id } })).toEqual({
      ...document,
      title: 'Changed',
      updatedAt: expect.any(Date),
    });
  });
}

test('a field added to the form by hand is refused', async ({ page, team, visitAs }) => {
  const { id } = await addDocument(team.tenant);
  await hydrated(page, () => visitAs(team.editor, `${team.home}/documents/${id}/edit`));
  await page.getByLabel('Content').evaluate((area) => area.setAttribute('name', 'internalNotes'));
  await button(page, 'Save changes').click();
  await expect(alertOn(page)).toHaveText('You may not write internalNotes.');
  await expect(link(page, 'Cancel')).toBeVisible();
});

test('a form writes only the controls that were changed, also after a warning', async ({
  page,
  team,
  visitAs,
}) => {
  const { id } = await addDocument(team.tenant, { content: 'One\r\nTwo' });
  await hydrated(page, () => visitAs(team.admin, `${team.home}/documents/${id}/edit`));
  await page.getByLabel('Title').fill('Mine');
  const data = { status: 'published', publishedAt: new Date(), internalNotes: 'Theirs' };
  const theirs = await db().document.update({ where: { id }, data });

  await button(page, 'Save changes').click();
  await expect(alertOn(page)).toContainText('Someone changed this document');
  await button(page, 'Save changes').click();
  await expect(heading(page)).toHaveText('Mine');
  expect(await db().document.findUnique({ where: { id } })).toEqual({
    ...theirs,
    title: 'Mine',
    updatedAt: expect.any(Date),
  });
});

test('a choice that is not saved yet outlasts a return to the window', async ({
  page,
  team,
  visitAs,
}) => {
  const { id } = await addDocument(team.tenant);
  await hydrated(page, () => visitAs(team.editor, `${team.home}/documents/${id}/edit`));
  await page.getByLabel('Status').selectOption('review');
  await db().document.update({ where: { id }, data: { status: 'published' } });
  await hydrated(page, () => focus(page));
  await page.waitForTimeout(1000);
  await expect(page.getByLabel('Status')).toHaveValue('review');
});

test('a form that was left open shows the new text on return, and does not undo it', async ({
  page,
  team,
  visitAs,
}) => {
  const { id } = await addDocument(team.tenant);
  await hydrated(page, () => visitAs(team.editor, `${team.home}/documents/${id}/edit`));
  const data = { title: 'Theirs', content: 'Their text' };
  await db().document.update({ where: { id }, data });
  await focus(page);
  await expect(page.getByLabel('Content')).toHaveValue(data.content);
  await page.getByLabel('Status').selectOption('review');
  await button(page, 'Save changes').click();
  await expect(heading(page)).toHaveText('Theirs');
  expect(await db().document.findUnique({ where: { id } })).toMatchObject({
    ...data,
    status: 'review',
  });
});

test('typed text stays when a warning comes with fewer fields', async ({ page, team, visitAs }) => {
  const { id } = await addDocument(team.tenant, { status: 'review' });
  await hydrated(page, () => visitAs(team.editor, `${team.home}/documents/${id}/edit`));
  await page.getByLabel('Review comments').fill('Hours of work');
  await db().document.update({ where: { id }, data: { status: 'draft' } });
  await button(page, 'Save changes').click();
  await expect(alertOn(page)).toContainText('Someone changed this document');
  await page.waitForTimeout(1000);
  await expect(page.getByLabel('Review comments')).toHaveValue('Hours of work');
});
