// For server code that runs once the product is defined: models, services, actions and routes.

export * from './product';

/**
 * Put a Prisma model under the policy. Each read and write then checks its rows and fields.
 *
 * @example
 * export const notes = guardModel('note', { input: { text: line('Text', 500) } });
 * await notes.list(actor);
 */
export { type GuardedModel, guardModel } from '@/server/access/guarded/model';

/**
 * Type what a guarded model takes and gives.
 *
 * @example
 * const titleOf = (note: Shown<'note'>): string => note.text ?? 'Hidden';
 */
export type { FilterOf, Shown, Transition } from '@/server/access/guarded/types';

/**
 * Type what a model's `abilitiesOn` gives: the actions and fields that are open on one record.
 *
 * @example
 * const { actions }: RecordAbilities = await notes.abilitiesOn(actor, id);
 */
export type { RecordAbilities } from '@/server/access/guarded/abilities';

/**
 * Check what a member may do, or refuse in the usual words.
 *
 * @example
 * actor.require('invite', 'member');
 * if (!isOpen) throw forbidden('update', 'note', true);
 */
export { type Actor, forbidden } from '@/server/access/actor';

/**
 * Write by hand, in a transaction in which the actor's roles cannot change. It may run again.
 *
 * @example
 * await writing(actor, async ({ actor, tx }) => {
 *   actor.require('pay', 'expense', expense);
 *   await tx.expense.update({ where: { id }, data: { status: 'paid' } });
 * });
 */
export { writing } from '@/server/access/writing';

/**
 * Enter a tenant from code that has only a signed-in user. It refuses as a tenant's page would.
 *
 * @example
 * const actor = await enterTenant(caller, 'acme');
 */
export { enterTenant } from '@/server/access/enter';

/**
 * Make a write of your own safe to send twice: a retry gets the first answer.
 *
 * @example
 * const once = idempotent(actor);
 * await writing(actor, ({ tx }) => once(tx, () => pay(tx, id)));
 */
export { idempotent, transactionOnce } from '@/server/idempotency/once';

/**
 * Refuse a form that was filled in from data that has changed since.
 *
 * @example
 * requireVersion(seen.version, settings, 'these settings'); // The page sent versionOf(settings).
 */
export { requireVersion, versionOf } from '@/server/versions';

/**
 * The Prisma `where` for the rows that a member can reach, for a query that no guarded model makes.
 *
 * @example
 * await db().note.count({ where: reach(actor, 'read', 'note') });
 */
export { reach } from '@/server/access/reach';

/**
 * Page a tenant's rows by id, so that PostgreSQL uses the tenant's index.
 *
 * @example
 * await db().note.findMany({ ...(await inIndexOrder('note', { tenantId }, 'desc')), take: 50 });
 */
export { inIndexOrder } from '@/server/index-order';

/**
 * Run the engine inside your transaction.
 *
 * @example
 * await engine.using(prismaStore(tx)).admin.assignRole(userId, 'viewer', { scope });
 */
export { prismaStore } from '@/server/access/store/prisma';

/**
 * Read every resource that the app knows, with its actions and attributes.
 *
 * @example
 * const types = Object.keys(catalog).filter((type) => definitionOf(type).locations);
 */
export { catalog, definitionOf } from '@/server/access/catalog';

/**
 * Use the app's engine directly. Its `admin` checks nobody's permission.
 *
 * @example
 * const { roles } = await engine.admin.viewDefinitions({ scope: actor.tenant.slug });
 */
export { engine } from '@/server/access/engine';

/**
 * Tell a tenant's roles from those of the platform.
 *
 * @example
 * const offered = roles.filter(({ id }) => isAssignable(id));
 */
export { isAssignable } from '@/server/access/roles';

/**
 * Write an email as accounts store it, to look one up.
 *
 * @example
 * await db().user.findUnique({ where: { email: normalizeIdentifier(typed) } });
 */
export { normalizeIdentifier } from '@/lib/auth/identifier';

/**
 * Type one page of a list.
 *
 * @example
 * const { items, nextCursor }: ListPage<Shown<'note'>> = await notes.list(actor);
 */
export type { Page as ListPage } from '@/lib/paging';
