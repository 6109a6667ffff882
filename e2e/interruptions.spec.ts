import { db } from '@/server/database/client';
import { isBackupCode } from '@/server/factors/backup-codes';
import { createUser, PASSWORD, withFactors } from '@/test/factories';
import { NEW_PASSWORD, see, send, totpOf } from './support/forms';
import { expect, test } from './support/gatehouse';
import { nextCode } from './support/mail';
import { alertOn, button, fillSignIn, heading, link } from './support/page';

const IDENTIFIER = 'Email, username or phone';
const news = (page) => page.getByRole('complementary', { name: 'What just happened' });

/** The next form reaches the server, and the browser gets neither its answer nor its cookies. */
function loseNextAnswer(page) {
  async function lose(route) {
    const cookies = await page.context().cookies();
    await route.fetch();
    await page.context().clearCookies();
    await page.context().addCookies(cookies);
    await route.abort();
  }
  return page.route('**', lose, { times: 1 });
}

for (const javaScriptEnabled of [true, false]) {
  test.describe(`with JavaScript ${javaScriptEnabled ? 'on' : 'off'}`, () => {
    test.use({ javaScriptEnabled });

    test('an abandoned recovery survives a reload, and nothing else', async ({ page }) => {
      const [{ email }, next] = [await createUser(), await createUser()];
      await page.goto('/recover');
      await send(page, 'Continue', { [IDENTIFIER]: email });
      await nextCode(email);
      await send(page, 'Cancel');
      await expect(page.getByLabel(IDENTIFIER)).toHaveValue(email);
      await send(page, 'Continue');
      await send(page, 'Continue', { Code: await nextCode(email) });
      await expect(heading(page)).toHaveText('Choose a new password');
      const abandoned = page.url();
      await page.reload();
      await expect(page.getByText(`It is for ${email}`)).toBeVisible();

      await page.goto('/sign-in');
      await link(page, 'Forgot your password?').click();
      await expect(heading(page)).toHaveText('Reset your password');
      await link(page, 'Back to sign in').click();
      await expect(heading(page)).toHaveText('Sign in to Gatehouse');
      await fillSignIn(page, next);
      await button(page, 'Sign out').click();
      await expect(page).toHaveURL('/sign-in');
      await page.goto(abandoned);
      await expect(heading(page)).toHaveText('Reset your password');
    });
  });
}

test('a retry after each lost answer ends with the backup codes that work', async ({ page }) => {
  const user = await withFactors('totp');
  async function sendTwice(label, fields) {
    await page.waitForLoadState('networkidle');
    await loseNextAnswer(page);
    await send(page, label, fields);
    await expect(alertOn(page)).toContainText('did not answer');
    await send(page, label);
  }
  await page.goto('/account/manage-mfa?choice=backup-codes');
  await fillSignIn(page, user);
  await send(page, 'Continue', { Code: await totpOf(user) });
  await expect(page).toHaveURL(/\/account\/manage-mfa/);

  await sendTwice('Continue', { Code: await totpOf(user) });
  await see(page, 'Make new backup codes?');
  await sendTwice('Make new codes');
  await see(page, 'Save your backup codes');
  const code = await page.getByLabel('Backup codes').getByRole('listitem').first().textContent();
  expect(await isBackupCode(user.id, code)).toBe(true);
  await sendTwice('I have saved them');
  await expect(heading(page)).toHaveText('Profile');
});

test('a password change outlasts its session, and says what it did', async ({ page, visitAs }) => {
  const user = await createUser();
  const change = { 'Current password': PASSWORD, 'New password': NEW_PASSWORD };
  await visitAs(user, '/account/change-password?next=/account/security');
  await db().session.deleteMany({ where: { userId: user.id } });
  await send(page, 'Save password', change);
  await expect(news(page)).toContainText('Your session ended');
  await see(page, 'Sign in to Gatehouse', 'session ended');

  await fillSignIn(page, user);
  await see(page, 'Change your password');
  await expect(news(page)).toBeHidden();
  await send(page, 'Save password', change);
  await expect(news(page)).toContainText('Your password has been changed');
  await see(page, 'Security', 'password changed');
  await button(page, 'Dismiss').click();
  await expect(news(page)).toBeHidden();
});

for (const [how, leave] of [
  ['a reload', (page) => page.reload()],
  ['a link', (page) => link(page, 'Members').click()],
]) {
  test(`the news of a reset outlasts a redirect, and not ${how}`, async ({ page, team }) => {
    await page.goto('/recover');
    await send(page, 'Continue', { [IDENTIFIER]: team.admin.email });
    await send(page, 'Continue', { Code: await nextCode(team.admin.email) });
    await expect(heading(page)).toHaveText('Choose a new password');
    await page.goto('/sign-in');
    await page.goBack({ waitUntil: 'networkidle' });
    await send(page, 'Save password', { 'New password': NEW_PASSWORD });
    await expect(page).toHaveURL(team.home);
    await see(page, 'Example', 'password reset');
    await expect(news(page)).toContainText('Your password has been changed');
    await expect.poll(() => page.evaluate(() => document.cookie)).toBe('');
    await leave(page);
    await expect(news(page)).toBeHidden();
  });
}
