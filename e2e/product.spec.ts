import { db } from '@/server/database/client';
import { addMember, createUser, newClient, newEmail } from '@/test/factories';
import { budgetRaised } from '@/test/product/tally';
import { NEW_PASSWORD, see, send } from './support/forms';
import { expect, test as onFixture } from './support/gatehouse';
import { nextCode } from './support/mail';
import { alertOn, button, link } from './support/page';

// The product of test/product/tally.ts, on a database of its own.
const test = onFixture.extend({ product: ['tally', { scope: 'worker' }] });
test.describe.configure({ mode: 'default' });

test('signup asks the product’s fields, keeps them through an error, and stores them', async ({
  page,
}) => {
  const email = newEmail();
  await page.goto('/sign-in');
  await see(page, 'Sign in to Tally & Co');
  await expect(page).toHaveTitle('Sign in · Tally & Co');
  await expect(page.getByRole('img', { name: 'Tally & Co' })).toBeVisible();
  await expect(button(page, 'Sign in')).toHaveCSS('background-color', 'rgb(10, 107, 73)');

  await link(page, 'Create an account').click();
  await page.getByLabel('Team size').selectOption('More');
  await page.getByLabel('Send me news').check();
  await send(page, 'Continue', { Email: email, Company: ' ' });
  await expect(alertOn(page)).toHaveText('Company is required.');
  await see(page, 'Create your account', 'with fields');
  await send(page, 'Continue', { Company: 'Quay <Ltd>' });

  await see(page, 'Enter your code', 'signup');
  await send(page, 'Cancel');
  await expect(page.getByLabel('Company')).toHaveValue('Quay <Ltd>');
  await nextCode(email);
  await send(page, 'Continue');
  await send(page, 'Continue', { Code: await nextCode(email) });
  await send(page, 'Save password', { Name: 'New Founder', 'New password': NEW_PASSWORD });
  await see(page, 'No workspace yet');
  expect((await db().user.findUnique({ where: { email } })).attributes).toEqual({
    signup: { company: 'Quay <Ltd>', size: 'large', wantsNews: true },
  });
});

test('a flow of the product has its own view, and its own words for an end', async ({
  page,
  visitAs,
}) => {
  const user = await createUser();
  await visitAs(user, '/account/nickname');
  await see(page, 'Choose a nickname');
  await expect(page.getByText(`You are ${user.name}.`)).toBeVisible();
  await send(page, 'Save', { Nickname: 'Root' });
  await see(page, 'That nickname is reserved');

  await page.goto('/account/nickname');
  await send(page, 'Save', { Nickname: 'Kit' });
  await expect(page.getByLabel('Name', { exact: true })).toHaveValue('Kit');
});

test('the sidebar and the audit log have the product’s links and events', async ({
  page,
  team,
  signInAs,
  visitAs,
}) => {
  const links = page.getByRole('navigation').getByRole('link', { name: /Approvals|Help/ });
  // Not by `signInAs`, which knows the roles of the usual fixture.
  await visitAs(await addMember(team.tenant, ['claimant']), team.home);
  await expect(links).toHaveText(['Help']);

  const source = { user: await signInAs('admin'), tenant: team.tenant, client: newClient() };
  await budgetRaised.record(db(), source, { name: 'Travel', amount: 500, note: '<b>Soon</b>' });
  await page.goto(`${team.home}/audit`);
  await expect(link(page, 'Approvals')).toHaveAttribute('href', `${team.home}/budgets/open`);
  await page.getByLabel('Event').selectOption('Tally & Co');
  await send(page, 'Filter');
  await expect(page.getByRole('list', { name: 'Entries' }).getByRole('listitem')).toHaveText([
    /^Budget raised: Travel.*Note: <b>Soon<\/b>, amount: 500$/,
  ]);
  const csv = await page.request.get(`${team.api}/audit/export?event=budget.raised`);
  expect(await csv.text()).toContain('"Budget raised","budget.raised"');
});

test('the consent page words the product’s scope', async ({ page, visitAs }) => {
  const redirect_uri = 'https://ledger.test/back';
  const { id } = await db().app.create({
    data: { name: 'Ledger', redirectUris: [redirect_uri], scopes: ['budgets:read'] },
  });
  const query = new URLSearchParams({
    ...{ client_id: id, redirect_uri, response_type: 'code', scope: 'budgets:read' },
    ...{ code_challenge: 'a'.repeat(43), code_challenge_method: 'S256' },
  });
  await visitAs(await createUser(), `/api/oauth/authorize?${query}`);
  await expect(page.getByRole('main').getByRole('listitem')).toHaveText(['See your budgets']);
});

test('a page loads an image from a source that the product has added', async ({ page }) => {
  await page.goto('/sign-in');
  const width = await page.evaluate(async () => {
    const image = new Image();
    image.src = 'data:image/svg+xml,<svg xmlns="http://www.w3.org/2000/svg" width="7" height="7"/>';
    await image.decode();
    return image.naturalWidth;
  });
  expect(width).toBe(7);
});
