// For product/index.ts, auth.config.ts and the files that they import. Nothing here reads the
// product, so these can be used while it is being defined. gatehouse/server has them all too.

/**
 * Define the product.
 *
 * @example
 * export const product = defineProduct({ name: 'Tally', features: [expenses] });
 */
export { defineProduct, type Product, type ProductRole } from '@/server/definition/product';

/**
 * Define a part of it, with its resources, rules, links and demo data.
 *
 * @example
 * export const notes = defineFeature({ resources: catalog.resources, permissions: { author } });
 */
export { type DemoTenant, defineFeature, type Feature } from '@/server/features/feature';

/**
 * Define an audit event, and record it in the transaction of its change.
 *
 * @example
 * const paid = defineEvent({ type: 'expense.paid', label: 'Expense paid', details: z.object({}) });
 * await paid.record(tx, actor, {});
 */
export { defineEvent } from '@/server/audit/product-events';

/**
 * Write a step of a flow: a form, or a task that needs no input.
 *
 * @example
 * defineForm({ id: 'terms', input: z.object({}), submit: () => proceed() });
 */
export {
  abort,
  backTo,
  defineForm,
  type FlowContext,
  onlyIf,
  proceed,
  retry,
  type TaskStep,
  taking,
} from '@/server/flows/define';

/**
 * Write a flow of your own. In a way to sign in, `identified` says who the user has proved to be.
 *
 * @example
 * const badge: ProductFlow = { name: 'badge', kind: 'sign-in', steps: [askBadge] };
 */
export { identified, type ProductFlow } from '@/server/flows/product-flow';

/**
 * Type auth.config.ts and its parts.
 *
 * @example
 * const hooks: Hooks = { onSignIn: ({ user }) => console.log(user.email) };
 */
export type { AuthConfig, Hooks } from '@/server/definition/auth-config';

/**
 * What a policy function or a hook is told.
 *
 * @example
 * const isStaff = ({ user }: Situation): boolean => user?.attributes.isStaff === true;
 */
export type { Situation } from '@/server/config/situation';

/**
 * Challenge a sign-in that comes from too far away too soon.
 *
 * @example
 * const policy = { ...authConfig.policy, risk: impossibleTravel() };
 */
export { impossibleTravel } from '@/lib/auth/travel';

/**
 * Describe a sign-in provider, for `providers` in auth.config.ts.
 *
 * @example
 * const okta: Provider = { id: 'okta', name: 'Okta', issuer, clientId, clientSecret };
 */
export type { Provider } from '@/server/settings/provider';

/**
 * Check text with a limit, and with messages that name the field.
 *
 * @example
 * const input = { title: line('Title', 200), notes: orBlank(text('Notes', 10_000)) };
 */
export { isStorable, line, orBlank, text } from '@/lib/text';

/**
 * Refuse with a message that the caller reads: under a field of a form, or as problem+json.
 *
 * @example
 * throw invalid('email', 'Nobody has that email.');
 */
export { invalid, notFound, Problem, parseInput } from '@/server/problem';

/**
 * Query the database directly. This checks no permission and adds no tenant.
 *
 * @example
 * await transaction((tx) => tx.tenant.count());
 */
export { db, type Transaction, transaction } from '@/server/database/client';

/**
 * Do something outside the database once a transaction has committed, or has rolled back.
 *
 * @example
 * following(tx, 'commit', () => cache.delete(id));
 */
export { following } from '@/server/database/client';

/**
 * Prisma's types for your models, and its helpers for raw SQL.
 *
 * @example
 * const where: Prisma.UserWhereInput = { email };
 */
export { Prisma } from '@/server/database/generated/client';
