// For pages, server actions and route handlers. Each wrapper finds out who is calling, and
// presents a refusal in its own way. Server only.

/**
 * A page for the members of a tenant.
 *
 * @example
 * export default tenantPage(async ({ actor }) => <Page title={actor.tenant.name}>…</Page>);
 */
export { tenantPage } from '@/app/t/[tenant]/tenant-page';

/**
 * A page for a signed-in user, outside any tenant.
 *
 * @example
 * export default accountPage(async ({ caller }) => <Page title={caller.user.name}>…</Page>);
 */
export { accountPage } from '@/app/account/account-page';

/**
 * A server action for a member, for a signed-in user, or for anyone.
 *
 * @example
 * export const addNote = tenantAction(async (actor, { text }) => {
 *   await notes.create(actor, { text });
 * });
 */
export { publicAction, tenantAction, userAction } from '@/server/http/action';

/**
 * Serve a guarded model over REST, from a `[[...path]]/route.ts`.
 *
 * @example
 * export const { GET, POST, PATCH, DELETE } = restRoutes(notes);
 */
export { readOnlyRoutes, restRoutes } from '@/server/http/rest';

/**
 * A route handler for a member or an API key, for a signed-in user, or for anyone.
 *
 * @example
 * export const GET = tenantRoute(async ({ actor }) => Response.json(await notes.count(actor)));
 */
export { noContent, publicRoute, tenantRoute, userRoute } from '@/server/http/route';

/**
 * Declares what a route takes and gives. Its schemas check the input, and it goes into OpenAPI.
 *
 * @example
 * export const POST = tenantRoute(
 *   operation({ summary: 'Add a note', body: newNote, gives: note }, ({ actor, body }) =>
 *     notes.create(actor, body),
 *   ),
 * );
 */
export { operation } from '@/server/http/operation';

/**
 * Who is signed in, or null. It is for wording a public page, and guards nothing.
 *
 * @example
 * return (await currentSession()) ? <Start /> : <Welcome />;
 */
export { sessionOfPage as currentSession } from '@/server/http/page';

/**
 * Sends the user to sign in, or to their first workspace, or says that they have none.
 *
 * @example
 * export default function Landing(): ReactNode {
 *   return <Start />;
 * }
 */
export { Start } from '@/app/start';

/**
 * A member's roles, and what those let them do.
 *
 * @example
 * <AccessOverview actor={actor} />;
 */
export { AccessOverview } from '@/app/t/[tenant]/access-overview';

/**
 * Show a flow on a page of your own.
 *
 * @example
 * <Flow name="badge" query={{ next }} />;
 */
export { Flow } from '@/app/flow';

/**
 * The nonce that the Content-Security-Policy asks of a script on this page.
 *
 * @example
 * <script src="https://cdn.example.com/widget.js" nonce={await scriptNonce()} async />;
 */
export { scriptNonce } from '@/server/http/nonce';
