import { db } from '@/server/database/client';
import { newEmail, PASSWORD, withFactors } from '@/test/factories';
import { CLIENT, startIssuer } from '@/test/issuer';
import { see, send, totpOf } from './support/forms';
import { expect, test } from './support/gatehouse';
import { nextCode } from './support/mail';
import { alertOn, button, heading, link } from './support/page';

const signInThere = (page, Login) => send(page, 'Sign in there', { Login });

test.describe('without JavaScript', () => {
  test.use({ javaScriptEnabled: false });

  test('a newcomer signs in through a real provider, and cannot unlink their only way in', async ({
    page,
  }) => {
    const email = newEmail();
    await page.goto('/account/security');
    await button(page, 'Continue with Example ID').click();
    await signInThere(page, email);
    await expect(page.getByRole('list', { name: 'Your providers' })).toContainText(email);

    await link(page, 'Unlink Example ID').click();
    await expect(heading(page)).toHaveText('That is your last way to sign in');
  });
});

test('an address that has an account takes its password and its second step, and then only the step', async ({
  page,
}) => {
  const user = await withFactors('totp');
  await page.goto('/sign-in');
  await see(page, 'Sign in to Gatehouse', 'with a provider');
  await button(page, 'Continue with Example ID').click();
  await signInThere(page, user.email);
  await see(page, 'You already have an account', 'to link');
  await send(page, 'Continue', { Password: PASSWORD });
  await send(page, 'Continue', { Code: await totpOf(user) });
  await send(page, 'Sign out');

  await button(page, 'Continue with Example ID').click();
  await send(page, 'Continue', { Code: await totpOf(user) });
  await expect(heading(page)).toHaveText('No workspace yet');
});

test('a user links a provider and unlinks it again', async ({ page, team, visitAs }) => {
  await visitAs(team.viewer, '/account/security');
  await button(page, 'Link Example ID').click();
  await button(page, 'Refuse').click();
  await see(page, 'The provider did not sign you in');
  await link(page, 'Continue').click();

  await button(page, 'Link Example ID').click();
  await signInThere(page, newEmail());
  await send(page, 'Continue', { Password: PASSWORD });
  await see(page, 'Link Example ID?');
  await send(page, 'Link');
  await see(page, 'Security', 'with a provider');

  await link(page, 'Unlink Example ID').click();
  await send(page, 'Continue', { Password: PASSWORD });
  await expect(heading(page)).toHaveText('Unlink this provider?');
  await send(page, 'Unlink');
  await expect(button(page, 'Link Example ID')).toBeVisible();
});

test('a tenant adds its own issuer, whose sign-in opens it alone, and whose faults give a clear page', async ({
  page,
  team,
  visitAs,
  context,
}) => {
  const issuer = await startIssuer();
  const singleSignOn = button(page, 'Continue with single sign-on for Example');
  await visitAs(team.admin, `${team.home}/security`);
  const fields = { 'Client id': CLIENT.clientId, 'Client secret': CLIENT.clientSecret };
  await send(page, 'Save provider', { Issuer: `${issuer.url}/wrong`, ...fields });
  await expect(alertOn(page)).toContainText('openid-configuration is missing');
  await send(page, 'Save provider', { Issuer: issuer.url, ...fields });
  await expect(page.getByText(`On, through ${issuer.url}`)).toBeVisible();
  await see(page, 'Security', 'with single sign-on');

  await context.clearCookies();
  await page.goto(team.home);
  issuer.fault = (_request, response) => response.writeHead(503).end();
  await singleSignOn.click();
  await expect(alertOn(page)).toContainText('The provider does not answer');

  Object.assign(issuer, { fault: undefined, tamper: (token) => `${token.slice(0, -8)}AAAAAAAA` });
  await singleSignOn.click();
  await signInThere(page, team.viewer.email);
  await see(page, 'The provider’s answer could not be trusted');
  expect(await db().session.count({ where: { userId: team.viewer.id } })).toBe(0);

  issuer.tamper = undefined;
  await link(page, 'Continue').click();
  await singleSignOn.click();
  await send(page, 'Continue', { Code: await nextCode(team.viewer.email) });
  await send(page, 'Continue', { Password: PASSWORD });
  await expect(page).toHaveURL(team.home);
  issuer.stop();

  expect((await page.goto('/account')).status()).toBe(403);
  await see(page, 'Single sign-on opens only its workspace');
  await link(page, 'Sign in another way').click();
  await send(page, 'Sign in', {
    'Email, username or phone': team.viewer.email,
    Password: PASSWORD,
  });
  await expect(page).toHaveURL('/account');
});
