import { db } from '@/server/database/client';
import { createUser, newEmail, PASSWORD } from '@/test/factories';
import { expectProblem } from './support/api';
import { see, send } from './support/forms';
import { expect, test } from './support/gatehouse';
import { nextCode, nextLink } from './support/mail';
import { alertOn, button, hydrated, link } from './support/page';

test('an invitee follows the mail, first in the wrong account, and joins with their role', async ({
  page,
  team,
  visitAs,
}) => {
  const email = newEmail();
  await hydrated(page, () => visitAs(team.admin, team.home));
  await link(page, 'Invitations').click();
  await page.getByLabel(/^Editor/).check();
  await send(page, 'Send invitation', { Email: team.viewer.email });
  await expect(alertOn(page)).toHaveText('That person is already a member.');
  await send(page, 'Send invitation', { Email: email });
  await expect(page.getByRole('list', { name: 'Invitations' })).toContainText(
    `${email}Editor · Mailed by The Admin`,
  );

  const url = await nextLink(email);
  await page.goto(url);
  await see(page, 'This invitation is for someone else');
  await send(page, 'Switch account');
  await see(page, 'Join Example');
  await send(page, 'Accept invitation');
  await send(page, 'Save password', { Name: 'New Editor', 'New password': PASSWORD });
  await expect(page).toHaveURL(team.home);
  await expect(page.getByRole('main')).toContainText('Editor');

  await page.goto(url);
  await see(page, 'This invitation was already accepted');
});

test('a shared link asks for a code, and an existing user for their password', async ({
  page,
  team,
  visitAs,
}) => {
  const user = await createUser();
  await hydrated(page, () => visitAs(team.admin, `${team.home}/invitations`));
  await send(page, 'Get a link to share', { Email: user.email });
  const url = await page.getByRole('status', { name: 'Invitation link' }).textContent();
  await see(page, 'Invitations');

  await page.context().clearCookies();
  await page.goto(url);
  await send(page, 'Accept invitation');
  await send(page, 'Continue', { Code: await nextCode(user.email) });
  await see(page, 'Sign in to join');
  await send(page, 'Continue', { Password: PASSWORD });
  await expect(page).toHaveURL(team.home);
});

test('a link that was replaced, cancelled or left too long says so', async ({
  page,
  request,
  team,
  as,
  visitAs,
}) => {
  const [admin, email, late] = [await as(team.admin), newEmail(), newEmail()];
  const invite = async (address) =>
    (
      await request.post(`${team.api}/invitations`, {
        ...admin,
        data: { email: address, delivery: 'link' },
      })
    ).json();
  const [replaced, cancelled, expired] = [
    await invite(email),
    await invite(email),
    await invite(late),
  ];
  await db().invitation.update({ where: { id: expired.id }, data: { expiresAt: new Date() } });
  await visitAs(team.admin, `${team.home}/invitations`);
  await button(page, `Cancel the invitation of ${email}`).click();
  await expect(page.getByRole('list', { name: 'Invitations' }).getByRole('listitem')).toHaveText([
    /Expired/,
  ]);

  for (const [{ link: url }, title] of [
    [replaced, 'This invitation link does not work'],
    [cancelled, 'This invitation was cancelled'],
    [expired, 'This invitation has expired'],
  ]) {
    await page.goto(url);
    await see(page, title);
  }
});

test('other members reach no invitation', async ({ request, team, as, visitAs }) => {
  const [path, editor] = [`${team.api}/invitations`, await as(team.editor)];
  expect((await visitAs(team.editor, `${team.home}/invitations`)).status()).toBe(403);
  for (const pending of [
    request.get(path, editor),
    request.post(path, { ...editor, data: { email: newEmail() } }),
    request.delete(`${path}/any`, editor),
  ]) {
    await expectProblem(pending, 403, 'forbidden');
  }
});
