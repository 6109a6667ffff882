import { createUser, newEmail, newPhone, PASSWORD } from '@/test/factories';
import { bearer, expectProblem } from './support/api';
import { NEW_PASSWORD, see, send } from './support/forms';
import { expect, test } from './support/gatehouse';
import { nextCode, nextMessage } from './support/mail';
import { alertOn, button, fillSignIn, heading, link } from './support/page';

const stepUp = (page) => send(page, 'Continue', { Password: PASSWORD });

test('a user changes their name, email and phone, and signs in by each identifier', async ({
  page,
  visitAs,
}) => {
  test.slow();
  const [user, email, phone] = [await createUser(), newEmail(), newPhone()];
  const username = `u${email.slice(0, 8)}`;
  await visitAs(user, '/account');
  await send(page, 'Save', { Name: '<b>Renamed</b>', Username: username });
  await expect(page.getByRole('banner')).toContainText('<b>Renamed</b>');

  await link(page, 'Change email').click();
  await stepUp(page);
  await see(page, 'Change your email');
  await send(page, 'Send code', { Email: email });
  await send(page, 'Continue', { Code: await nextCode(email) });
  await nextMessage(user.email, /email was changed/);

  await link(page, 'Add phone').click();
  await stepUp(page);
  await send(page, 'Send code', { 'Phone number': phone });
  await send(page, 'Continue', { Code: await nextCode(phone) });
  await see(page, 'Profile');

  for (const identifier of [email, username, phone]) {
    await button(page, 'Sign out').click();
    await expect(page).toHaveURL('/sign-in');
    await fillSignIn(page, { email: identifier });
    await expect(page.getByText(`You are signed in as ${email}`)).toBeVisible();
  }
  await link(page, 'Your account').click();
  await link(page, 'Remove phone').click();
  await stepUp(page);
  await see(page, 'Remove your phone number?');
  await send(page, 'Remove');
  await expect(link(page, 'Add phone')).toBeVisible();
});

test('a user changes their password, and can give up on the way', async ({ page, visitAs }) => {
  await visitAs(await createUser(), '/account/security');
  await link(page, 'Change password').click();
  await send(page, 'Cancel');
  await link(page, 'Change password').click();
  await see(page, 'Change your password');
  await send(page, 'Save password', { 'Current password': 'wrong', 'New password': NEW_PASSWORD });
  await expect(alertOn(page)).toHaveText('That is not your current password.');
  await send(page, 'Save password', { 'Current password': PASSWORD, 'New password': NEW_PASSWORD });
  await expect(heading(page)).toHaveText('Security');
});

test('a program changes the password, and gets tokens in place of its own', async ({ request }) => {
  const options = await bearer(request, await createUser());
  const post = async (data) => (await request.post('/api/auth/flow', { ...options, data })).json();
  await expectProblem(
    request.post('/api/auth/flow', { data: { flow: 'change-password' } }),
    401,
    'unauthenticated',
  );

  const { tokens } = await post({
    token: (await post({ flow: 'change-password' })).token,
    input: { currentPassword: PASSWORD, password: NEW_PASSWORD },
  });
  await expectProblem(request.get('/api/account', options), 401, 'unauthenticated');
  expect(
    (
      await request.get('/api/account', {
        headers: { authorization: `Bearer ${tokens.accessToken}` },
      })
    ).status(),
  ).toBe(200);
});

test('what a platform role denies is neither offered nor reached', async ({ page, visitAs }) => {
  const user = await createUser({ platformRoles: { create: { roleId: 'managed' } } });
  for (const [path, onlyLink] of [
    ['/account', /Download/],
    ['/account/security', 'Review sessions'],
  ]) {
    await visitAs(user, path);
    await expect(page.getByRole('main').getByRole('link')).toHaveText([onlyLink]);
  }
  expect((await page.goto('/account/manage-mfa')).status()).toBe(403);
  await see(page, 'Your account may not do this');
  expect((await page.goto('/account/login')).status()).toBe(404);
  await expectProblem(
    page.request.post('/api/auth/flow', { data: { flow: 'change-password' } }),
    403,
    'forbidden',
  );
});

test('a user downloads their data and deletes their account, and the last admin cannot', async ({
  page,
  team,
  visitAs,
}) => {
  async function deleteAccount({ email }) {
    await link(page, 'Delete my account').click();
    await stepUp(page);
    await see(page, 'Delete your account?');
    await send(page, 'Delete my account', { Email: email });
  }
  await visitAs(team.admin, '/account');
  await expect(page.getByRole('list', { name: 'Your data' })).toContainText(
    `First make someone else an admin of ${team.tenant.name}.`,
  );
  await see(page, 'Profile', 'last admin');
  await link(page, 'Delete my account').click();
  await see(page, 'Confirm that it is you', 'last admin');
  await expect(alertOn(page)).toContainText('cannot be deleted yet');

  await visitAs(team.viewer, '/account');
  const [download] = await Promise.all([
    page.waitForEvent('download'),
    link(page, 'Download my data').click(),
  ]);
  const data = JSON.parse(Buffer.concat(await (await download.createReadStream()).toArray()));
  expect(data).toMatchObject({
    profile: { email: team.viewer.email },
    memberships: [{ tenant: { slug: team.tenant.slug } }],
  });

  await deleteAccount(team.viewer);
  await expect(page).toHaveURL('/sign-in');
  await fillSignIn(page, team.viewer);
  await expect(alertOn(page)).toContainText('do not match');
});
