import { addCar, addDocument } from '@/product/examples/test-records';
import { db } from '@/server/database/client';
import { field } from '../support/console';
import { expect, test } from '../support/fixtures';
import { see } from '../support/forms';
import { alertOn, button, heading, hydrated } from '../support/page';

test('Publish first shows text that was saved after the page was opened', async ({
  page,
  team,
  visitAs,
}) => {
  const { id } = await addDocument(team.tenant, { title: 'Plan' });
  await hydrated(page, () => visitAs(team.admin, `${team.home}/documents/${id}`));
  await db().document.update({ where: { id }, data: { content: 'Unread' } });
  const status = async () => (await db().document.findUnique({ where: { id } })).status;

  await button(page, 'Publish').click();
  await expect(alertOn(page)).toContainText('Someone changed this document');
  await expect(page.getByText('Unread')).toBeVisible();
  await expect(page.getByText('now shows the latest version')).toBeVisible();
  await see(page, 'Plan', 'conflict');
  expect(await status()).toBe('draft');
  await button(page, 'Publish').click();
  await expect.poll(status).toBe('published');
});

test('two edits of a car, which has no version column, are both kept', async ({
  page,
  team,
  visitAs,
}) => {
  const { id } = await addCar(team.tenant, 'north');
  await hydrated(page, () => visitAs(team.admin, `${team.home}/fleet/cars/${id}/edit`));
  await field(page, 'Name').fill('Mine');
  await db().car.update({ where: { id }, data: { purchase: { dealer: 'Theirs' } } });

  await button(page, 'Save changes').click();
  await expect(alertOn(page)).toContainText('Someone changed this car');
  await expect(field(page, 'Dealer')).toHaveValue('Theirs');
  await button(page, 'Save changes').click();
  await expect(heading(page)).toHaveText('Mine');
  await expect(page.getByText('Theirs')).toBeVisible();
});
