import { createUser, newPhone, withFactors } from '@/test/factories';
import { NEW_PASSWORD, see, send, totpOf } from './support/forms';
import { expect, test } from './support/gatehouse';
import { nextCode, nextLink, nextMessage } from './support/mail';
import { button, heading, link } from './support/page';

const IDENTIFIER = 'Email, username or phone';

test('a magic link outlasts a mail scanner, leads where the user was going, and works once', async ({
  page,
  request,
  team,
}) => {
  await page.goto(`${team.home}/members?limit=5`);
  await send(page, 'Send me a sign-in link', { [IDENTIFIER]: team.admin.email });
  await see(page, 'Enter your code', 'link');
  const url = await nextLink(team.admin.email);
  for (const method of ['HEAD', 'GET'])
    expect((await request.fetch(url, { method })).status()).toBe(200);

  await page.context().clearCookies();
  await page.goto(url);
  await see(page, 'Sign in to Gatehouse', 'link');
  await send(page, 'Continue');
  await expect(page).toHaveURL(`${team.home}/members?limit=5`);
  await page.goto(url);
  await see(page, 'This link or code has expired or was used');
});

test('a link leads to APP_URL, whatever host the request named', async ({ request, baseURL }) => {
  const { email } = await createUser();
  const post = async (data) =>
    (
      await request.post('/api/auth/flow', {
        data,
        headers: { host: 'forged.test', 'x-forwarded-host': 'forged.test' },
      })
    ).json();
  await post({ token: (await post({ flow: 'recovery' })).token, input: { identifier: email } });
  expect(new URL(await nextLink(email)).origin).toBe(baseURL);
});

test('a recovery link asks for the factor, survives a reload, and ends other sessions', async ({
  page,
  request,
  team,
  as,
}) => {
  const user = await withFactors('totp');
  await page.goto('/recover');
  await send(page, 'Continue', { [IDENTIFIER]: user.email });
  await page.goto(await nextLink(user.email));
  await see(page, 'Reset your password', 'link');
  await send(page, 'Continue');
  await send(page, 'Continue', { Code: await totpOf(user) });
  await see(page, 'Choose a new password');
  await page.reload();
  await send(page, 'Save password', { 'New password': NEW_PASSWORD });
  await expect(heading(page)).toHaveText('No workspace yet');
  await nextMessage(user.email, /password was changed/);

  const elsewhere = await as(team.viewer);
  await page.goto('/recover');
  await send(page, 'Continue', { [IDENTIFIER]: team.viewer.email });
  await send(page, 'Continue', { Code: await nextCode(team.viewer.email) });
  await send(page, 'Save password', { 'New password': NEW_PASSWORD });
  await expect(page).toHaveURL(team.home);
  expect((await request.get('/api/auth/session', elsewhere)).status()).toBe(401);
});

test.describe('without JavaScript', () => {
  test.use({ javaScriptEnabled: false });

  test('a password is reset by a texted code', async ({ page }) => {
    const { phone } = await createUser({ phone: newPhone() });
    await page.goto('/sign-in');
    await link(page, 'Forgot your password?').click();
    await send(page, 'Continue', { [IDENTIFIER]: phone.replace(/\d{4}/, '$& ') });
    await send(page, 'Continue', { Code: await nextCode(phone) });
    await send(page, 'Save password', { 'New password': NEW_PASSWORD });
    await expect(button(page, 'Sign out')).toBeVisible();
  });

  test('a magic link signs in, and then the factor is picked and passed', async ({ page }) => {
    const user = await withFactors('totp', 'sms');
    await page.goto('/sign-in');
    await expect(button(page, 'Use a passkey')).toBeHidden();
    await send(page, 'Send me a sign-in link', { [IDENTIFIER]: user.email });
    await page.goto(await nextLink(user.email));
    await send(page, 'Continue');
    await send(page, 'Authenticator app');
    await send(page, 'Continue', { Code: await totpOf(user) });
    await expect(button(page, 'Sign out')).toBeVisible();
  });
});
