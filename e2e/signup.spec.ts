import { createUser, newEmail, PASSWORD } from '@/test/factories';
import { see, send } from './support/forms';
import { expect, test } from './support/gatehouse';
import { nextCode } from './support/mail';
import { alertOn, heading, link } from './support/page';

test('a visitor signs up, sees the password judged as they type, and creates a workspace', async ({
  page,
}) => {
  const email = newEmail();
  await page.goto('/sign-in');
  await see(page, 'Sign in to Gatehouse');
  await link(page, 'Create an account').click();
  await see(page, 'Create your account');
  await send(page, 'Continue', { Email: 'not an address' });
  await expect(alertOn(page)).toContainText('Enter an email address');
  await send(page, 'Continue', { Email: email.toUpperCase() });

  await see(page, 'Enter your code', 'signup');
  await send(page, 'Continue', { Code: await nextCode(email).then((code) => `${code}0`) });
  await expect(alertOn(page)).toContainText('not right');
  await send(page, 'Send a new code');
  await expect(page.getByRole('status')).toHaveText(`We have sent a new code to ${email}.`);
  await send(page, 'Continue', { Code: (await nextCode(email)).replace(/.../, '$& ') });

  const [password, rules] = [
    page.getByLabel('New password'),
    page.getByRole('list', { name: 'Rules' }).getByRole('listitem'),
  ];
  await password.fill('passwordpassword');
  await expect(page.getByLabel('Strength')).toHaveText('Very weak');
  await expect(rules).toHaveText([/\(met\)$/, /email$/]);
  await password.fill(PASSWORD);
  await expect(rules).toHaveText([/\(met\)$/, /\(met\)$/]);
  await page.getByLabel('Name').fill(PASSWORD);
  await expect(rules).toHaveText([/\(met\)$/, /email$/]);
  await see(page, 'Finish your account');
  await send(page, 'Save password', { Name: 'New Founder' });

  await see(page, 'No workspace yet');
  await link(page, 'Create a workspace').click();
  await see(page, 'Create a workspace');
  await send(page, 'Create workspace', { Name: `Studio ${email.slice(0, 8)}` });
  await expect(page).toHaveURL(`/t/studio-${email.slice(0, 8)}`);
  await expect(link(page, 'Invitations')).toBeVisible();
});

test('someone who is registered learns it after the code, and can start over', async ({ page }) => {
  const { email } = await createUser();
  await page.goto('/sign-up');
  await send(page, 'Continue', { Email: newEmail() });
  await send(page, 'Cancel');
  await expect(heading(page)).toHaveText('Create your account');
  await send(page, 'Continue', { Email: email });
  await send(page, 'Continue', { Code: await nextCode(email) });
  await expect(alertOn(page)).toHaveText(
    'You already have an account. Sign in, or reset your password.',
  );
});
