import { generate } from 'otplib';
import { createApiKey, revokeApiKey } from '@/server/api-keys/keys';
import { db } from '@/server/database/client';
import { actorIn, addMember, newEmail, PASSWORD, withFactors } from '@/test/factories';
import { expectProblem } from './support/api';
import { field, list, pick } from './support/console';
import { see, send, totpOf } from './support/forms';
import { expect, test } from './support/gatehouse';
import { nextLink } from './support/mail';
import { alertOn, button, fillSignIn, heading, hydrated, link } from './support/page';

test('a member is found, given a role at a location until a date, changed, suspended and removed', async ({
  page,
  team,
  visitAs,
  request,
  as,
}) => {
  await hydrated(page, () => visitAs(team.admin, `${team.home}/members`));
  await send(page, 'Search', { 'Name or email': 'viEW' });
  await expect(list(page, 'Members').getByRole('listitem')).toHaveCount(1);
  await link(page, 'The Viewer').click();

  await page.getByText('Add a location').click();
  await send(page, 'Add location', { 'Name of the location': 'Harbour' });
  await expect(page.getByText('Harbour is added')).toBeVisible();
  await field(page, 'Role').selectOption('Editor');
  // Typed and not chosen, it must not count as everywhere.
  await field(page, 'Location').fill('Harb');
  await page.keyboard.press('Tab');
  await button(page, 'Give role').click();
  await expect(field(page, 'Location')).toBeFocused();
  await pick(page, 'Location', 'Harbour');
  await send(page, 'Give role', { 'Last day': '2090-03-31' });
  await expect(list(page, 'Roles')).toContainText('Editor at HarbourUntil the end of 31 Mar 2090');
  await send(page, 'Save attributes', { Department: 'Legal' });
  await expect(page.getByText('Saved.')).toBeVisible();
  await see(page, 'The Viewer');
  await button(page, 'Take away Editor at Harbour').click();
  await expect(list(page, 'Roles').getByRole('listitem')).toHaveCount(1);

  const viewer = await as(team.viewer);
  await button(page, 'Suspend').click();
  await button(page, 'Suspend member').click();
  await expect(button(page, 'Restore')).toBeVisible();
  await expectProblem(request.get(`${team.api}/permissions`, viewer), 404, 'not_found');
  await button(page, 'Remove').click();
  await button(page, 'Remove member').click();
  await expect(list(page, 'Members').getByRole('listitem')).toHaveCount(3);

  await link(page, 'Audit log').click();
  await field(page, 'Event').selectOption('Members');
  await button(page, 'Filter').click();
  const entries = list(page, 'Entries').getByRole('listitem');
  await expect(entries).toHaveText([
    /Member removed/,
    /Member suspended/,
    /taken away/,
    /Attributes changed/,
    /Editor at Harbour/,
  ]);
  await entries.nth(3).getByText('Before and after').click();
  await expect(page.getByRole('row', { name: 'Department Sales Legal' })).toBeVisible();
  await see(page, 'Audit log');
  const [download] = await Promise.all([
    page.waitForEvent('download'),
    link(page, 'Export CSV').click(),
  ]);
  const csv = Buffer.concat(await (await download.createReadStream()).toArray()).toString();
  expect(csv.trim().split('\r\n')).toHaveLength(6);
});

test('many are invited from a file as Excel saves it, and a second run does nothing', async ({
  page,
  team,
  visitAs,
}) => {
  const [one, two] = [newEmail(), newEmail()];
  const rows = `New staff\r\n\r\nE-Mail;Role\r\n${one};EDITOR\r\n${two};\r\nnobody;Viewer\r\n${team.viewer.email};Viewer\r\n`;
  await hydrated(page, () => visitAs(team.admin, `${team.home}/invitations/bulk`));
  await field(page, 'CSV file').setInputFiles({
    name: 'staff.csv',
    mimeType: 'text/csv',
    buffer: Buffer.from(`\uFEFF${rows}`, 'utf16le'),
  });
  await button(page, 'Preview').click();
  await expect(
    page.getByRole('row', { name: '6 nobody Error This is not an email address.' }),
  ).toBeVisible();
  await see(page, 'Invite many');
  await button(page, 'Send 2 invitations').click();
  await expect(page.getByText('2 invitations sent.')).toBeVisible();
  expect(await nextLink(one)).toContain('/invite');
  await button(page, 'Preview').click();
  await expect(page.getByText('0 ready, 3 skipped, 1 error.')).toBeVisible();
});

test('a member who lacks the required second step sets it up at the door', async ({
  page,
  browser,
  team,
  visitAs,
}) => {
  const admin = await addMember(team.tenant, ['admin'], { user: await withFactors('totp') });
  await hydrated(page, () => visitAs(team.admin, `${team.home}/security`));
  await page.getByLabel('Require a second step').check();
  await button(page, 'Save settings').click();
  await expect(alertOn(page)).toContainText('would lock you out');
  await see(page, 'Security', 'of a workspace');

  const other = await (await browser.newContext({ baseURL: process.env.APP_URL })).newPage();
  await other.goto(`${team.home}/security`);
  await fillSignIn(other, admin);
  await expect(heading(other)).toHaveText('Confirm that it is you');
  await hydrated(other, async () => send(other, 'Continue', { Code: await totpOf(admin) }));
  await other.getByLabel('Require a second step').check();
  for (const kind of ['Passkey', 'Code by email', 'Code by text message'])
    await other.getByLabel(kind).uncheck();
  await button(other, 'Save settings').click();
  await expect(other.getByText('Saved.')).toBeVisible();

  await expectProblem(page.request.get(`${team.api}/members`), 403, 'verification_required');
  await page.goto(`${team.home}/members`);
  await see(page, 'Confirm that it is you', 'at the door');
  await send(page, 'Continue', { Password: PASSWORD });
  await expect(heading(page)).toHaveText('Set up two-step verification');
  await expect(page.getByRole('button', { name: 'Passkey' })).toHaveCount(0);
  await page.getByRole('button', { name: 'Authenticator app' }).click();
  await expect(heading(page)).toHaveText('Set up an authenticator app');
  const secret = (await page.locator('code').textContent()).replaceAll(' ', '');
  await send(page, 'Confirm', { Code: await generate({ secret }) });
  await send(page, 'I have saved them');
  await expect(heading(page)).toHaveText('Members');

  await db().tenant.update({
    where: { id: team.tenant.id },
    data: { security: { emailDomains: ['other.test'] } },
  });
  await page.reload();
  await see(page, 'You cannot enter yet');
});

test('an export breaks off when its API key is revoked', async ({ team }) => {
  const actor = await actorIn(team.tenant, team.admin);
  const key = await createApiKey(actor, { name: 'Export', permissions: ['read:auditLog'] });
  // More than the sockets between can hold, so that the server has to wait for the reader.
  await db().$executeRaw`
    INSERT INTO "AuditEvent" (id, type, "tenantId", details)
    SELECT gen_random_uuid(), 'access.denied', ${team.tenant.id}, jsonb_build_object('reason', repeat('x', 4000))
    FROM generate_series(1, 8000)`;
  const response = await fetch(`${process.env.APP_URL}${team.api}/audit/export`, {
    headers: { authorization: `Bearer ${key.secret}` },
  });
  expect(response.status).toBe(200);
  await revokeApiKey(actor, key.id);
  await expect(response.text()).rejects.toThrow();
});
