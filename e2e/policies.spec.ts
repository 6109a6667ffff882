import { db } from '@/server/database/client';
import { createUser, newEmail, newPhone, PASSWORD } from '@/test/factories';
import { signIn, submitPassword } from './support/api';
import { NEW_PASSWORD, see, send } from './support/forms';
import { expect, test } from './support/gatehouse';
import { nextCode, nextMessage } from './support/mail';
import { alertOn, button, fillSignIn, link } from './support/page';

test.use({ variant: 'strict' });

test('a sign-in pauses for all that the policy wants, and survives a reload at each', async ({
  page,
}) => {
  test.slow();
  const [user, phone] = [
    await createUser({ attributes: { all: true }, emailProvenAt: null, mustChangePassword: true }),
    newPhone(),
  ];
  const reach = async (title, variant) => {
    await see(page, title, variant);
    await page.reload({ waitUntil: 'networkidle' });
  };
  await page.goto('/account/consents');
  await fillSignIn(page, user);

  await reach('Choose a new password', 'initial');
  await expect(page.getByText('8 to 256 characters')).toBeVisible();
  await send(page, 'Save password', { 'New password': NEW_PASSWORD });
  await reach('Enter your code');
  await send(page, 'Continue', { Code: await nextCode(user.email) });
  await reach('Your account needs a phone number');
  await send(page, 'Send code', { 'Phone number': phone });
  await send(page, 'Continue', { Code: await nextCode(phone) });

  await reach('Set up two-step verification');
  await send(page, 'Authenticator app');
  await send(page, 'Choose another way');
  await send(page, 'Code by text message');
  await send(page, 'Send code', { 'Phone number': phone });
  await send(page, 'Continue', { Code: await nextCode(phone) });
  await reach('Save your backup codes');
  await send(page, 'I have saved them');

  await reach('Before you go on');
  expect((await page.request.get('/api/auth/session')).status()).toBe(401);
  await page.getByLabel('I accept the terms').check();
  await page.getByLabel('product news').check();
  await send(page, 'Continue');

  await see(page, 'Consents');
  await page.getByRole('button', { name: /^Withdraw/ }).click();
  await expect(page.getByRole('list', { name: 'Consents' }).getByRole('listitem')).toHaveText([
    /Required.*Accepted/,
    /Declined/,
  ]);
  await expect(page.getByRole('list', { name: 'Disclosures' })).toContainText(
    `${phone}“We will text codes`,
  );
  await link(page, 'Security').click();
  await expect(
    page.getByRole('list', { name: 'Your second steps' }).getByRole('listitem').first(),
  ).toHaveText(/^Code by text messageLocked.*Not used yet$/);
});

test('at the session limit, the user chooses which to end', async ({ page, request }) => {
  const user = await createUser({ attributes: { limit: true } });
  for (const name of ['backup-job', 'curl'])
    await signIn(request, user, { transport: 'token', headers: { 'user-agent': name } });
  await page.goto('/account/sessions');
  await fillSignIn(page, user);
  await see(page, 'You are signed in on too many devices');
  await page.getByRole('button', { name: /^Sign out curl/ }).click();
  await expect(page.getByRole('list', { name: 'Sessions' }).getByRole('listitem')).toHaveText([
    /This device/,
    /^backup-job/,
  ]);
});

test('an expired password is replaced, and a step of the config is passed', async ({ page }) => {
  await page.goto('/sign-in');
  await fillSignIn(
    page,
    await createUser({ passwordSetAt: new Date(0), attributes: { step: true } }),
  );
  await expect(page.getByText('Your password has expired.')).toBeVisible();
  await send(page, 'Save password', { 'New password': NEW_PASSWORD });
  await send(page, 'Remove');
  await expect(page).toHaveURL('/account/devices');
});

test('a locked account is unlocked by a recovery', async ({ page, request }) => {
  const user = await createUser();
  for (let guess = 0; guess < 10; guess++)
    await submitPassword(request, { ...user, password: 'wrong' });
  await nextMessage(user.email, /account is locked/);
  await page.goto('/sign-in');
  await fillSignIn(page, user);
  await expect(alertOn(page)).toContainText('Reset your password to unlock it.');

  await link(page, 'Forgot your password?').click();
  await see(page, 'Reset your password');
  await send(page, 'Continue', { 'Email, username or phone': user.email });
  await send(page, 'Continue', { Code: await nextCode(user.email) });
  await send(page, 'Save password', { 'New password': NEW_PASSWORD });
  await expect(button(page, 'Sign out')).toBeVisible();
});

test('signup can ask for a username', async ({ page }) => {
  const email = newEmail();
  const username = `u${email.slice(0, 8)}`;
  await page.goto('/sign-up');
  await send(page, 'Continue', { Email: email, Username: username });
  await send(page, 'Continue', { Code: await nextCode(email) });
  await send(page, 'Save password', { Name: 'Named', 'New password': PASSWORD });
  await expect(button(page, 'Sign out')).toBeVisible();
  expect(await db().user.findUnique({ where: { email } })).toMatchObject({ username });
});
