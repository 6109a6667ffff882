import { db } from '@/server/database/client';
import { totpKeys } from '@/server/factors/totp';
import { getTenantSecurity, setTenantSecurity } from '@/server/tenants/security';
import { createOperator, typesLoggedIn } from '@/test/console';
import { actorIn, addMember, TOTP_KEY } from '@/test/factories';
import { signIn } from './support/api';
import { field, openPreview } from './support/console';
import { see, send, totpOf } from './support/forms';
import { expect, test } from './support/gatehouse';
import { alertOn, button, fillSignIn, focus, heading, hydrated, link } from './support/page';

/** The next POST to `url` reaches the server, and its answer is lost on the way back. */
function loseNextAnswer(page, url) {
  let isLost = false;
  return page.route(url, async (route) => {
    if (isLost || route.request().method() !== 'POST') return route.fallback();
    isLost = true;
    await route.fetch();
    await route.abort();
  });
}

async function inNewTab(page, name) {
  const opening = page.context().waitForEvent('page');
  await link(page, name).click();
  return opening;
}

for (const javaScriptEnabled of [true, false]) {
  test.describe(javaScriptEnabled ? 'with scripts' : 'without scripts', () => {
    test.use({ javaScriptEnabled });

    test('a second admin is shown the first one’s change, and keeps both', async ({
      page,
      team,
      visitAs,
    }) => {
      const open = () => visitAs(team.admin, `${team.home}/security`);
      await (javaScriptEnabled ? hydrated(page, open) : open());
      const hours = page.getByLabel('Hours since the last sign-in');
      await hours.fill('12');
      await page.getByLabel('Code by text').uncheck();
      const first = await actorIn(team.tenant, await addMember(team.tenant, ['admin']));
      const { offered, ...before } = await getTenantSecurity(first);
      const theirs = { ...before, acceptsTrustedDevices: false, emailDomains: ['example.test'] };
      await setTenantSecurity(first, theirs);

      await button(page, 'Save settings').click();
      await expect(alertOn(page)).toContainText('Someone changed these settings');
      await expect(page.getByRole('definition')).toContainText(['Off', 'example.test']);
      await expect(page.getByLabel('Accept trusted devices')).not.toBeChecked();
      await expect(hours).toHaveValue('12');
      if (javaScriptEnabled) await see(page, 'Security', 'conflict');

      await button(page, 'Save settings').click();
      await expect(page.getByRole('status')).toContainText('Saved.');
      await hours.fill('24');
      await button(page, 'Save settings').click();
      const kinds = before.kinds.filter((kind) => kind !== 'sms');
      await expect
        .poll(() => getTenantSecurity(first))
        .toEqual({ ...theirs, kinds, offered, maxSignInHours: 24 });
    });

    test('a form is not saved under the name of whoever has signed in since', async ({
      page,
      team,
      visitAs,
    }) => {
      await visitAs(team.admin, '/account');
      await field(page, 'Name').fill('Ada');
      await signIn(page.request, team.viewer);
      await button(page, 'Save').click();
      await expect(alertOn(page)).toContainText('You are now signed in as The Viewer');
      await expect(field(page, 'Name')).toHaveValue('Ada');
      if (javaScriptEnabled) await see(page, 'Profile', 'other caller');

      await link(page, 'Reload the page').click();
      await expect(field(page, 'Name')).toHaveValue('The Viewer');
    });
  });
}

test('a new render does not move the version under typed text', async ({ page, team, visitAs }) => {
  await hydrated(page, () => visitAs(team.admin, `${team.home}/members/${team.viewer.id}`));
  await field(page, 'Department').fill('Mine');
  const data = { attributes: { department: 'Theirs' } };
  await db().membership.updateMany({ where: { userId: team.viewer.id }, data });
  await field(page, 'External id').fill('v-1');
  await button(page, 'Save id').click();
  await expect(page.getByRole('status')).toHaveText('Saved.');

  await button(page, 'Save attributes').click();
  await expect(page.getByRole('definition')).toContainText(['Theirs', 'You changed this too']);
  await expect(field(page, 'Department')).toHaveValue('Mine');
  await see(page, 'The Viewer', 'conflict');
  await link(page, 'Discard my changes').click();
  await expect(field(page, 'Department')).toHaveValue('Theirs');
});

test('a retry after a lost answer makes nothing twice', async ({ page, team, visitAs }) => {
  await hydrated(page, () => visitAs(team.admin, `${team.home}/invitations`));
  await loseNextAnswer(page, '**/invitations');
  await field(page, 'Email').fill('new@example.test');
  await button(page, 'Get a link to share').click();
  await expect(alertOn(page)).toContainText('did not answer');
  await button(page, 'Get a link to share').click();
  await expect(page.getByText('Give this link to new@example.test')).toBeVisible();
  await field(page, 'Email').fill('next@example.test');
  await button(page, 'Get a link to share').click();
  await expect(page.getByText('Give this link to next@example.test')).toBeVisible();

  for (const name of ['Retried', 'Previewed again']) {
    await hydrated(page, () => page.goto(`${team.home}/roles/new`));
    await field(page, 'Name').fill(name);
    await openPreview(page);
    await loseNextAnswer(page, '**/drafts/save');
    await button(page, 'Save role').click();
    await expect(page.getByText('It may have been saved.')).toBeVisible();
    if (name === 'Retried') await button(page, 'Save role').click();
    else {
      await button(page, 'Back to editing').click();
      await openPreview(page);
      await expect(page.getByText('This is already saved')).toBeVisible();
      await button(page, 'Done').click();
    }
    await expect(heading(page)).toHaveText('Roles');
  }
  expect(await typesLoggedIn(team.tenant)).toEqual([
    'member.signed-in',
    ...['invitation.created', 'invitation.created', 'role.saved', 'role.saved'],
  ]);
});

test('a form that is changed after a lost answer shows what was saved', async ({
  page,
  team,
  visitAs,
}) => {
  await hydrated(page, () => visitAs(team.admin, `${team.home}/invitations`));
  await loseNextAnswer(page, '**/invitations');
  await field(page, 'Email').fill('first@example.test');
  await button(page, 'Get a link to share').click();
  await expect(alertOn(page)).toContainText('did not answer');
  await field(page, 'Email').fill('second@example.test');
  await button(page, 'Get a link to share').click();
  await expect(alertOn(page)).toContainText('Your earlier try was saved');
  await expect(page.getByText('first@example.test').first()).toBeVisible();
  await expect(field(page, 'Email')).toHaveValue('second@example.test');
  await see(page, 'Invitations', 'saved after all');
});

test('a tab from before an impersonation saves nothing, and its next page has the banner', async ({
  page,
  team,
  visitAs,
}) => {
  const { user: operator } = await createOperator();
  await hydrated(page, () => visitAs(operator, `${team.home}/roles/new`));
  await field(page, 'Name').fill('Clerk');
  await openPreview(page);
  const third = await page.context().newPage();
  await hydrated(third, () => third.goto(team.home));
  const other = await page.context().newPage();
  await other.goto(`/platform/users/${team.admin.id}`);
  await other.getByLabel('Reason').fill('Support');
  await other.getByLabel('Reason').press('Enter');
  const banner = (tab) => tab.getByRole('complementary', { name: 'Impersonation' });
  await expect(banner(other)).toBeVisible();

  await focus(page);
  await button(page, 'Save role').click();
  await expect(alertOn(page)).toContainText('You are now acting as The Admin');
  expect(await typesLoggedIn(team.tenant)).not.toContain('role.saved');
  await link(third, 'Members').click();
  await expect(banner(third)).toBeVisible();

  await button(other, 'Stop').click();
  await expect(banner(other)).toHaveCount(0);
  await button(page, 'Save role').click();
  await expect(heading(page)).toHaveText('Roles');
});

test('an account form whose session has ended leads to a sign-in, and then saves', async ({
  page,
  team,
  visitAs,
}) => {
  await visitAs(team.viewer, '/account');
  await page.waitForLoadState('networkidle');
  await field(page, 'Name').fill('Ada');
  await page.request.post('/api/auth/logout');
  await button(page, 'Save').click();
  await expect(alertOn(page)).toContainText('You are signed out');
  await see(page, 'Profile', 'signed out');

  const tab = await inNewTab(page, 'Sign in again');
  await fillSignIn(tab, team.viewer);
  await expect(heading(tab)).toHaveText('Example');
  await button(page, 'Save').click();
  await expect(page.getByRole('status')).toHaveText('Saved.');
  expect(await db().user.findUnique({ where: { id: team.viewer.id } })).toMatchObject({
    name: 'Ada',
  });
});

test('a form behind a gate outlasts a lost session and a new demand for MFA', async ({
  page,
  team,
  visitAs,
}) => {
  await hydrated(page, () => visitAs(team.admin, `${team.home}/resource-types`));
  const typed = field(page, 'Attributes of a member');
  await typed.fill('level: number');
  await page.request.post('/api/auth/logout');
  await Promise.all([page.waitForResponse('**/permissions'), focus(page)]);
  await signIn(page.request, team.admin);
  const factor = { userId: team.admin.id, kind: 'totp', sealed: await totpKeys.seal(TOTP_KEY) };
  await db().factor.create({ data: factor });
  const security = { requiresMfa: true };
  await db().tenant.update({ where: { id: team.tenant.id }, data: { security } });
  await button(page, 'Save attributes').click();
  await expect(alertOn(page)).toContainText('Example needs');
  await see(page, 'Resource types', 'needs MFA');

  const tab = await inNewTab(page, 'Verify your access');
  await send(tab, 'Continue', { Code: await totpOf(team.admin) });
  await expect(heading(tab)).toHaveText('Example');
  await expect(typed).toHaveValue('level: number');
  await button(page, 'Save attributes').click();
  await expect(page.getByRole('status')).toContainText('Saved.');
});
