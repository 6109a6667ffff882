import { authConfig } from '@/auth.config';
import { db } from '@/server/database/client';
import { createUser } from '@/test/factories';
import { submitPassword } from './support/api';
import { expect, test } from './support/gatehouse';
import { alertOn, button, fillSignIn, heading, link, watchFor } from './support/page';

for (const javaScriptEnabled of [true, false]) {
  test.describe(`with JavaScript ${javaScriptEnabled ? 'on' : 'off'}`, () => {
    test.use({ javaScriptEnabled });

    test('a visitor signs in, lands where they were going, and signs out', async ({
      page,
      team,
    }) => {
      await page.goto(`${team.home}/members?limit=5`);
      await fillSignIn(page, { ...team.admin, password: 'not the password' });
      await expect(alertOn(page)).toContainText('do not match');
      await expect(page.getByLabel('Email')).toHaveValue(team.admin.email);
      await expect(page.getByLabel('Password', { exact: true })).toHaveValue('');

      await fillSignIn(page, team.admin);
      await expect(page).toHaveURL(`${team.home}/members?limit=5`);
      await expect(heading(page)).toHaveText('Members');

      await button(page, 'Sign out').click();
      await expect(page).toHaveURL('/sign-in');
      expect(await page.context().cookies()).toMatchObject([
        { name: expect.stringContaining('device-seen') },
      ]);
    });
  });
}

test('the cookie is hidden from scripts, and dead after signing out', async ({
  page,
  request,
  team,
}) => {
  await page.goto('/');
  await fillSignIn(page, team.viewer);
  await expect(page).toHaveURL(team.home);
  const cookie = (await page.context().cookies()).find(({ name }) => name.includes('session'));
  expect(cookie).toMatchObject({ httpOnly: true, sameSite: 'Lax' });

  const headers = { cookie: `${cookie.name}=${cookie.value}` };
  expect((await request.get('/api/auth/session', { headers })).status()).toBe(200);
  await button(page, 'Sign out').click();
  await expect(page).toHaveURL('/sign-in');
  expect((await request.get('/api/auth/session', { headers })).status()).toBe(401);
});

test('Back after signing out shows no private page', async ({ page, team, visitAs }) => {
  await visitAs(team.admin, team.home);
  await link(page, 'Members').click();
  await link(page, 'The Editor').click();
  await expect(heading(page)).toHaveText('The Editor');
  await button(page, 'Sign out').click();
  await expect(page).toHaveURL('/sign-in');

  const wasSeen = await watchFor(page, 'The Editor');
  await page.goBack();
  await expect(page).toHaveURL(/sign-in\?next=/);
  await expect(heading(page)).toHaveText('Sign in to Gatehouse');
  expect(await wasSeen()).toBe(false);
});

test('`next` cannot lead to another site', async ({ page, team }) => {
  await page.goto('/sign-in?next=//elsewhere.invalid');
  await fillSignIn(page, team.viewer);
  await expect(page).toHaveURL(team.home);
});

test('two tabs that sign in at once both end signed in', async ({ page, context, team }) => {
  const tabs = [page, await context.newPage()];
  await Promise.all(tabs.map((tab) => tab.goto('/sign-in')));
  await Promise.all(tabs.map((tab) => fillSignIn(tab, team.viewer)));
  for (const tab of tabs) await expect(tab).toHaveURL(team.home);
  expect((await page.request.get('/api/auth/session')).status()).toBe(200);
});

test('guesses through the API count against the page too', async ({ page, request, team }) => {
  for (let guess = 0; guess < authConfig.attempts.perAccount.limit; guess++) {
    await submitPassword(request, { ...team.viewer, password: 'wrong' });
  }
  await page.goto('/sign-in');
  await fillSignIn(page, team.viewer);
  await expect(alertOn(page)).toHaveText(
    /Too many attempts. Try again in \d+ minutes.*reset it now/,
  );
});

test('someone without a tenant is told so', async ({ page, visitAs }) => {
  await visitAs(await createUser(), '/');
  await expect(heading(page)).toHaveText('No workspace yet');
});

test('a failed try keeps the email, and puts the cursor in the password', async ({
  page,
  team,
}) => {
  await page.goto('/sign-in', { waitUntil: 'networkidle' });
  const password = page.getByLabel('Password', { exact: true });
  for (const [isOffline, message] of [
    [true, 'did not answer'],
    [false, 'do not match'],
  ]) {
    await page.context().setOffline(isOffline);
    await page.getByLabel('Email').fill(team.viewer.email);
    await password.fill('wrong');
    await button(page, 'Sign in').click();
    await expect(alertOn(page)).toContainText(message);
    await expect(page.getByLabel('Email')).toHaveValue(team.viewer.email);
    await expect(password).toBeFocused();
  }
});

test('every kind of signed-in page offers to sign out', async ({ page, team, signInAs }) => {
  await signInAs('viewer');
  await db().tenant.update({
    where: { id: team.tenant.id },
    data: { security: { requiresMfa: true } },
  });
  for (const path of ['/account', '/new-workspace', '/platform', team.home]) {
    await page.goto(path);
    await expect(button(page, 'Sign out'), path).toBeVisible();
  }
  await expect(page).toHaveURL(/\/enter\//);
  await button(page, 'Sign out').click();
  await expect(heading(page)).toHaveText('Sign in to Gatehouse');
  expect((await page.request.get('/api/auth/session')).status()).toBe(401);
});
