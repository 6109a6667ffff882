import {
  alertOn,
  assignAt,
  button,
  expect,
  focus,
  heading,
  hydrated,
  link,
  setRoles,
  test,
} from '@/gatehouse/testing/browser';
import { addCar, addPart } from '../test-records';

test('the answers about the parts on screen come in one request, and follow a role change', async ({
  page,
  team,
  visitAs,
}) => {
  const car = await addCar(team.tenant, 'A');
  for (const at of ['A', 'A', 'B', 'B']) await addPart(team.tenant, car, at);
  await assignAt(team.tenant, team.author, 'mechanic', 'A');
  const asked = [];
  page.on('request', (request) => {
    const records = new URL(request.url()).searchParams.getAll('record');
    if (records.length > 0) asked.push(records.length);
  });

  await visitAs(team.author, `${team.home}/fleet/parts`);
  await expect(link(page, 'Edit Part at A')).toHaveCount(2);
  await expect(link(page, 'Edit Part at B')).toHaveCount(0);
  expect(asked).toEqual([4]);

  await assignAt(team.tenant, team.author, 'mechanic', 'B');
  await focus(page);
  await expect(link(page, 'Edit Part at B')).toHaveCount(2);
  expect(asked).toEqual([4, 4]);
});

test('a fleet manager adds a car at their own location only', async ({ page, team, visitAs }) => {
  await addCar(team.tenant, 'B');
  await setRoles(team.tenant, team.author, []);
  await assignAt(team.tenant, team.author, 'fleet-manager', 'A');
  await hydrated(page, () => visitAs(team.author, `${team.home}/fleet`));
  await expect(page.getByText('No cars to show')).toBeVisible();

  await link(page, 'New car').click();
  await page.getByLabel('Name').fill('Van');
  await page.getByLabel('Price').fill('12000');
  await page.getByLabel('Location').selectOption('B');
  await button(page, 'Add car').click();
  await expect(alertOn(page)).toContainText('do not let you create this car');
  await expect(page.getByLabel('Location')).toHaveValue('B');
  await page.getByLabel('Location').selectOption('A');
  await button(page, 'Add car').click();
  await expect(heading(page)).toHaveText('Van');
  await expect(page.getByText('12,000')).toBeVisible();

  await link(page, 'New part').click();
  await page.getByLabel('Name').fill('Rack');
  await page.getByLabel('Location').selectOption('A');
  await button(page, 'Add part').click();
  await expect(page.getByRole('list', { name: 'Parts' })).toContainText('RackA · Van');
});

test('a page lists each permission and what it depends on', async ({ page, team, visitAs }) => {
  await visitAs(team.viewer, `${team.home}/fleet/permissions`);
  await expect(
    page.getByRole('list', { name: 'Permissions on parts' }).getByRole('listitem'),
  ).toHaveText([
    /^readAll.*the part’s or the car’s/,
    /^createNone.*the part’s and the car’s/,
    /^updateNone.*the part’sGranted toAdmin, Mechanic, Fleet manager$/,
    /^deleteNone/,
  ]);
});
