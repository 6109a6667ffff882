import { hash } from 'bcryptjs';
import { createOperator } from '@/test/console';
import { newEmail, rolesOf } from '@/test/factories';
import { expectProblem, signIn } from './support/api';
import { group, list } from './support/console';
import { see, send } from './support/forms';
import { expect, test } from './support/gatehouse';
import { button, heading, link } from './support/page';

test('an operator acts as a user, under a banner and both names, and gets at no credential', async ({
  page,
  team,
  visitAs,
}) => {
  const { user: operator } = await createOperator({ name: 'The Operator' });
  await visitAs(operator, '/platform/users');
  await send(page, 'Search', { 'Name or email': team.admin.email });
  await expect(list(page, 'Users').getByRole('listitem')).toHaveCount(1);
  await see(page, 'Users');
  await link(page, 'The Admin').click();
  await see(page, 'The Admin', 'account');
  await send(page, 'Start', { Reason: 'Ticket 12' });

  const banner = page.getByRole('complementary', { name: 'Impersonation' });
  await expect(banner).toContainText('The Operator, you are acting as The Admin');
  await link(page, 'Members').click();
  await button(group(page, 'Roles of The Viewer'), 'Author').click();
  await expect.poll(() => rolesOf(team.tenant, team.viewer)).toContain('author');
  await see(page, 'Members', 'impersonating');
  await link(page, 'Audit log').click();
  await expect(list(page, 'Entries')).toContainText('The Operator, acting as The Admin');

  const headers = { origin: process.env.APP_URL };
  for (const [path, data] of [
    ['/api/auth/flow', { flow: 'change-password' }],
    ['/api/auth/flow', { flow: 'manage-mfa' }],
    [`${team.api}/api-keys`, { name: 'Mine', permissions: ['read:member'] }],
  ])
    await expectProblem(page.request.post(path, { data, headers }), 403, 'impersonating');
  expect((await page.goto('/account/security')).status()).toBe(403);
  await button(banner, 'Stop').click();
  await expect(heading(page)).toHaveText('The Admin');
  await expect(banner).toHaveCount(0);

  await button(page, 'End sessions').click();
  await button(page, 'Yes, end sessions').click();
  await expect(page.getByText('They are signed out.')).toBeVisible();
  await link(page, 'Activity').click();
  await expect(list(page, 'Entries')).toContainText('Ticket 12');
  await expect(page.getByRole('option', { name: /^(Apps|Roles and policies)$/ })).toHaveCount(2);
  await see(page, 'Audit log', 'of the platform');
});

test('an operator imports users, who sign in with their old passwords, and tends a workspace', async ({
  page,
  team,
  visitAs,
  request,
}) => {
  const [{ user: operator }, email] = [await createOperator(), newEmail()];
  await visitAs(operator, '/platform/roles');
  await see(page, 'Global roles');
  await link(page, 'Import users').click();
  await send(page, 'Preview', {
    'Or paste rows': `email,name,password hash\n${email},Imported,${await hash('old', 4)}`,
  });
  await expect(button(page, 'Create 1 account')).toBeVisible();
  await see(page, 'Import users');
  await button(page, 'Create 1 account').click();
  await expect(page.getByText('1 account created.')).toBeVisible();
  await signIn(request, { email, password: 'old' });

  await link(page, 'Workspaces').click();
  await send(page, 'Search', { 'Name or address': team.tenant.slug });
  await expect(list(page, 'Workspaces').getByRole('listitem')).toHaveCount(1);
  await see(page, 'Workspaces');
  await link(page, 'Example').click();
  await send(page, 'Appoint', { 'Email of an account': email });
  await expect(page.getByText('is now an admin')).toBeVisible();
  await send(page, 'Rename', { Name: 'Renamed' });
  await see(page, 'Renamed');
  await send(page, 'Delete workspace', {
    [`Type ${team.tenant.slug} to confirm`]: team.tenant.slug,
  });
  await expect(heading(page)).toHaveText('Workspaces');
  expect((await page.goto(team.home)).status()).toBe(404);
});

test('each console and platform page refuses a viewer', async ({ team, request }) => {
  await signIn(request, team.viewer);
  const inTenant = [
    'members',
    `members/${team.admin.id}`,
    'invitations/bulk',
    'security',
    'audit',
    'access',
    'access/record',
    'access/member',
    'access/tests',
  ];
  const definitions = ['roles', 'policies'].flatMap((kind) =>
    ['', '/new', '/admin', '/admin/history'].map((rest) => kind + rest),
  );
  const onPlatform = [
    '',
    '/users',
    `/users/${team.admin.id}`,
    `/workspaces/${team.tenant.slug}`,
    '/roles',
    '/import',
    '/audit',
  ];
  for (const path of [
    ...[...inTenant, ...definitions].map((one) => `${team.home}/${one}`),
    ...onPlatform.map((one) => `/platform${one}`),
  ])
    expect((await request.get(path)).status(), path).toBe(403);
});
