import jsQR from 'jsqr';
import { generate } from 'otplib';
import { createUser, newPhone, PASSWORD, withFactors } from '@/test/factories';
import { addAuthenticator, see, send, totpOf } from './support/forms';
import { expect, test } from './support/gatehouse';
import { nextCode, nextMessage } from './support/mail';
import { alertOn, button, fillSignIn, heading, link } from './support/page';

const CONFIRM = 'Confirm that it is you';

const steps = (page) => page.getByRole('list', { name: 'Your second steps' }).getByRole('listitem');

async function signOutAndIn(page, user) {
  await button(page, 'Sign out').click();
  await expect(page).toHaveURL('/sign-in');
  await fillSignIn(page, user);
}

/** Reads it from the pixels, as a phone would. */
async function scan(page) {
  const png = (await page.getByRole('img', { name: 'QR code' }).screenshot()).toString('base64');
  const [pixels, width, height] = await page.evaluate(async (data) => {
    const image = await createImageBitmap(
      new Blob([Uint8Array.from(atob(data), (one) => one.charCodeAt(0))]),
    );
    const canvas = new OffscreenCanvas(image.width, image.height).getContext('2d');
    canvas.drawImage(image, 0, 0);
    return [
      canvas.getImageData(0, 0, image.width, image.height).data.join(),
      image.width,
      image.height,
    ];
  }, png);
  return new URL(jsQR(Uint8ClampedArray.from(pixels.split(',')), width, height).data);
}

test('an authenticator app is added from its QR code, asked for, replaced by a backup code, and removed', async ({
  page,
  visitAs,
}) => {
  test.slow();
  const user = await createUser();
  await visitAs(user, '/account/security');
  await see(page, 'Security', 'off');
  await link(page, 'Add Authenticator app').click();
  await see(page, CONFIRM, 'password');
  await send(page, 'Continue', { Password: PASSWORD });

  await see(page, 'Set up an authenticator app');
  const secret = (await scan(page)).searchParams.get('secret');
  expect((await page.locator('code').textContent()).replaceAll(' ', '')).toBe(secret);
  await send(page, 'Confirm', { Code: await generate({ secret }) });
  await see(page, 'Save your backup codes');
  const [backupCode] = await page
    .getByRole('list', { name: 'Backup codes' })
    .getByRole('listitem')
    .allTextContents();
  const [download] = await Promise.all([page.waitForEvent('download'), send(page, 'Download')]);
  expect((await (await download.createReadStream()).toArray()).join()).toContain(backupCode);
  await send(page, 'I have saved them');
  await expect(steps(page)).toHaveText([/^Authenticator app/, /10 left/]);

  await signOutAndIn(page, user);
  await see(page, CONFIRM, 'totp');
  await send(page, 'Use another way');
  await send(page, 'Backup code');
  await expect(page.getByLabel('Backup code')).toBeFocused();
  await see(page, CONFIRM, 'backup');
  await send(page, 'Continue', { 'Backup code': backupCode });
  await link(page, 'Your account').click();
  await link(page, 'Security').click();
  await expect(steps(page).last()).toContainText('9 left');

  await link(page, 'Remove Authenticator app').click();
  await send(page, 'Continue', { Code: await totpOf(user, secret) });
  await see(page, 'Remove this second step?');
  await send(page, 'Remove');
  await expect(steps(page)).toHaveText([/^Off/]);
});

test('codes by text and by mail are added through the menu, and picked at sign-in', async ({
  page,
  visitAs,
}) => {
  test.slow();
  const [user, phone] = [await createUser(), newPhone()];
  await visitAs(user, '/account/manage-mfa?next=/account/security');
  await send(page, 'Continue', { Password: PASSWORD });
  await see(page, 'Two-step verification');
  await send(page, 'Add: Code by text message');
  await see(page, 'Get codes by text message');
  await send(page, 'Send code', { 'Phone number': newPhone() });
  await send(page, 'Change the number');
  await send(page, 'Send code', { 'Phone number': phone });
  await send(page, 'Continue', { Code: await nextCode(phone) });
  await send(page, 'I have saved them');

  await link(page, 'Add Code by email').click();
  await page.getByRole('button', { name: /^Code by text message/ }).click();
  await send(page, 'Continue', { Code: await nextCode(phone) });
  await see(page, 'Get codes by email');
  await send(page, 'Send code');
  await send(page, 'Continue', { Code: await nextCode(user.email) });
  await expect(steps(page)).toHaveCount(3);
  await see(page, 'Security');

  await signOutAndIn(page, user);
  await see(page, CONFIRM, 'picker');
  await page.getByRole('button', { name: /^Code by email/ }).click();
  await expect(page.getByLabel('Code')).toBeVisible();
  await see(page, CONFIRM, 'email');
  await send(page, 'Continue', { Code: await nextCode(user.email) });
  await expect(heading(page)).toHaveText('No workspace yet');
});

test('a passkey is added, and signs in by autofill, by its button, and as the second step', async ({
  page,
  visitAs,
}) => {
  test.slow();
  const [user, authenticator] = [await createUser(), await addAuthenticator(page)];
  const proofs = async () => (await (await page.request.get('/api/auth/session')).json()).proofs;
  await visitAs(user, '/account/security');
  await link(page, 'Add Passkey').click();
  await send(page, 'Continue', { Password: PASSWORD });
  await see(page, 'Add a passkey');
  await send(page, 'Create passkey', { Name: 'Laptop' });
  await send(page, 'I have saved them');
  await expect(steps(page).first()).toContainText('PasskeyLaptop');

  await page.context().clearCookies();
  await page.goto('/account');
  await expect(heading(page)).toHaveText('Profile');
  expect(await proofs()).toEqual(['passkey']);

  // A browser without autofill, which would otherwise come first.
  await page.addInitScript(() =>
    Object.assign(PublicKeyCredential, { isConditionalMediationAvailable: async () => false }),
  );
  await page.context().clearCookies();
  await page.goto('/account', { waitUntil: 'networkidle' });
  await send(page, 'Use a passkey');
  await expect(heading(page)).toHaveText('Profile');

  await signOutAndIn(page, user);
  await see(page, CONFIRM, 'passkey');
  await authenticator.verifies(false);
  await send(page, 'Use your passkey');
  await expect(heading(page)).toHaveText('No workspace yet');
  expect(await proofs()).toEqual(['password', 'passkey']);

  await button(page, 'Sign out').click();
  await send(page, 'Use a passkey');
  await expect(alertOn(page)).toContainText('No passkey was used');
});

test('a trusted device skips the code until the trust is taken back, or the user seems to be far away', async ({
  page,
  context,
}) => {
  const user = await withFactors('totp');
  const from = (latitude, longitude) =>
    page.setExtraHTTPHeaders({ 'x-latitude': latitude, 'x-longitude': longitude });
  await from('38.72', '-9.14');
  await page.goto('/account/devices');
  await fillSignIn(page, user);
  await page.getByLabel('Do not ask on this device for 30 days').check();
  await send(page, 'Continue', { Code: await totpOf(user) });
  await see(page, 'Devices');
  expect((await context.cookies()).every(({ httpOnly }) => httpOnly)).toBe(true);

  await signOutAndIn(page, user);
  await expect(heading(page)).toHaveText('No workspace yet');
  await from('35.68', '139.69');
  await signOutAndIn(page, user);
  await expect(page.getByText('This sign-in looks unusual.')).toBeVisible();
  await nextMessage(user.email, /too far away/);
  await send(page, 'Continue', { Code: await totpOf(user) });

  await link(page, 'Your account').click();
  await link(page, 'Devices').click();
  await page.getByRole('button', { name: /^Stop trusting/ }).click();
  await expect(page.getByText('No device is trusted.')).toBeVisible();
  await signOutAndIn(page, user);
  await expect(heading(page)).toHaveText(CONFIRM);
});

test('no cookie of the password step authenticates, and another browser cannot go on from it', async ({
  page,
  request,
  context,
}) => {
  await page.goto('/account');
  await fillSignIn(page, await withFactors('totp'));
  await expect(heading(page)).toHaveText(CONFIRM);
  const cookies = await context.cookies();
  expect(cookies).toHaveLength(1);

  const [{ name, value }] = cookies;
  for (const headers of [
    { cookie: `${name}=${value}` },
    { cookie: `${name.replace('flow-login', 'session')}=${value}` },
    { authorization: `Bearer ${value}` },
  ]) {
    expect((await request.get('/api/auth/session', { headers })).status()).toBe(401);
  }
  await context.clearCookies();
  await send(page, 'Continue', { Code: '123456' });
  await expect(alertOn(page)).toContainText('Start again');
  await expect(heading(page)).toHaveText('Sign in to Gatehouse');
});

test('two tabs that reach the code both end signed in', async ({ page, context }) => {
  const [user, tabs] = [await withFactors('totp'), [page, await context.newPage()]];
  for (const tab of tabs) await tab.goto('/account');
  for (const tab of tabs) {
    await fillSignIn(tab, user);
    await expect(heading(tab)).toHaveText(CONFIRM);
  }
  for (const tab of tabs) {
    await send(tab, 'Continue', { Code: await totpOf(user) });
    await expect(heading(tab)).toHaveText('Profile');
  }
});
