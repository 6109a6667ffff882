// For a product's Vitest tests. Each test file has a migrated database of its own, with no demo
// data. Nothing here assumes a role, an attribute or a sign-in step.

/**
 * Make a tenant, or a user whose email is confirmed and whose password is `PASSWORD`.
 *
 * @example
 * const [tenant, ada] = [await createTenant(), await createUser({ name: 'Ada' })];
 */
export { createTenant, createUser, PASSWORD } from '@/test/kit/records';

/**
 * Add a member with any of your roles and attributes, or give one a role at a location.
 *
 * @example
 * const clerk = await addMember(tenant, ['clerk'], { attributes: { team: 'North' } });
 * await assignAt(tenant, clerk, 'manager', depot.id);
 */
export { addMember, assignAt } from '@/test/kit/records';

/**
 * Get the actor that a service or a guarded model takes: for a member, or for a new member who has
 * just these permissions.
 *
 * @example
 * await notes.list(await actorIn(tenant, clerk));
 * await notes.list(await actorWith(tenant, [{ action: 'read', resource: 'note' }]));
 */
export { actorIn, actorWith } from '@/test/kit/records';

/**
 * Make a name or an address that no other test uses.
 *
 * @example
 * const [title, email] = [`Note ${unique()}`, newEmail()];
 */
export { newEmail, unique } from '@/test/kit/records';

/**
 * See how attempts ended: `ok`, or the code of the refusal. The list is sorted.
 *
 * @example
 * expect(await outcomes([notes.delete(actor, id)])).toEqual(['forbidden']);
 */
export { outcomes } from '@/test/kit/outcomes';

/**
 * Call the app's route handlers with no server: as a user with JSON, or as `fetch` would.
 *
 * @example
 * const send = await apiAs(clerk, `/api/t/${tenant.slug}`);
 * const { status, body } = await send('POST /notes', { text: 'Hello' });
 * const response = await callRoute('/api/health');
 */
export { apiAs, callRoute } from '@/test/kit/routes';

/**
 * Send a form to a server action, as a signed-in user.
 *
 * @example
 * const { failure, redirect } = await submitAs(clerk, addNote, { tenant: tenant.slug, text: 'Hi' });
 */
export { submitAs } from '@/test/kit/actions';

/**
 * Drive a flow step by step, as one browser with its cookies.
 *
 * @example
 * const browser = newBrowser();
 * await browser.walk('signup', { email });
 * const reply = await browser.submit(await codeSentTo(email));
 */
export { newBrowser } from '@/test/kit/browser';

/**
 * Read what was mailed or texted: the messages, or the latest code or link token in them.
 *
 * @example
 * expect(await messagesTo(email)).toMatchObject([{ subject: expect.stringContaining('code') }]);
 */
export { codeSentTo, linkSentTo, messagesTo } from '@/test/kit/mail';

/**
 * Move the app's clock on, until the test ends.
 *
 * @example
 * passSeconds(24 * 60 * 60);
 */
export { passSeconds } from '@/test/kit/clock';
