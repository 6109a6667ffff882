// For a product's browser tests, in the .spec.ts files under product/. They run on the real app,
// which gets a database of its own for the run: npx playwright test --project product

/**
 * Playwright's `test` and `expect`, with these fixtures. A test that uses `page` also fails on an
 * uncaught error, and on anything that the content security policy blocks.
 *
 * - `team`: a new tenant with its `admin`, and its `home` and `api` paths.
 * - `signInAs(...roles)`: signs the browser in as a new member of it, and gives that user.
 * - `visitAs(user, path)`: signs the browser in as that user, and opens the page.
 * - `as(user)`: the options that send a request with that user's access token.
 *
 * They issue the session directly, so no sign-in step or required second factor is asked for.
 *
 * @example
 * test('an author sees the notes', async ({ page, team, signInAs }) => {
 *   await signInAs('author');
 *   await page.goto(`${team.home}/notes`);
 *   await expect(heading(page)).toHaveText('Notes');
 * });
 */
export { expect, test } from '@/e2e/support/fixtures';

/**
 * Find the page's heading, its alert, or a link or button by its exact name.
 *
 * @example
 * await button(page, 'Save').click();
 * await expect(alertOn(page)).toHaveText('Title is required.');
 */
export { alertOn, button, heading, link } from '@/e2e/support/page';

/**
 * Wait until a tenant's page has hydrated and has its permissions. `focus` makes it ask for them again.
 *
 * @example
 * await hydrated(page, () => visitAs(team.admin, `${team.home}/notes`));
 * await hydrated(page, () => focus(page));
 */
export { focus, hydrated } from '@/e2e/support/page';

/**
 * List what axe finds wrong with the page's accessibility.
 *
 * @example
 * expect(await axeViolations(page)).toEqual([]);
 */
export { axeViolations } from '@/e2e/support/page';

/**
 * Check that a request is refused with this status and code, and get the problem's JSON.
 *
 * @example
 * await expectProblem(request.get(`${team.api}/notes`), 401, 'unauthenticated');
 */
export { expectProblem } from '@/e2e/support/api';

/**
 * Wait for a mail or text to an address, or for the code or the link in one.
 *
 * @example
 * const { text } = await nextMessage(user.email, /was approved/);
 * await page.getByLabel('Code').fill(await nextCode(email));
 */
export { nextCode, nextLink, nextMessage } from '@/e2e/support/mail';

/**
 * Make tenants, users and members, as in gatehouse/testing. Each user's password is `PASSWORD`.
 *
 * @example
 * const user = await addMember(team.tenant, ['approver'], { attributes: { team: 'Sales' } });
 * await assignAt(team.tenant, user, 'mechanic', 'north');
 */
export { addMember, assignAt, createTenant, createUser, PASSWORD } from '@/test/kit/records';

/**
 * Replace a member's roles while their page is open, as another admin would.
 *
 * @example
 * await setRoles(team.tenant, user, []);
 */
export { setRoles } from '@/test/factories';

/**
 * Reach the app's database, past every rule, to arrange records or to check what was stored.
 *
 * @example
 * await db().note.create({ data: { tenantId: team.tenant.id, text: 'Call the bank' } });
 */
export { db } from '@/server/database/client';
