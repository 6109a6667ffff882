import { PATHS } from '@/lib/auth/paths';
import { nameFrom } from '@/lib/auth/user';
import { slugInPath, tenantPath } from '@/lib/tenants';
import { accountRights } from '../../access/own-account';
import { type Account, findAccount } from '../../accounts/account';
import { createAccount } from '../../accounts/create';
import { product } from '../../product/definition';
import { invitationsTo, type OpenInvitation } from '../../tenants/joining';
import {
  abort,
  established,
  type FlowContext,
  onlyIf,
  proceed,
  type Step,
  type TaskStep,
} from '../define';
import type { FlowState } from '../state';
import { confirmAddress } from './codes';
import { askPasswordOf } from './credentials';
import { askSignupFields } from './signup-fields';

const emailOf = (context: FlowContext): string => established(context, 'email');

const accountAt = (context: FlowContext): Promise<Account | null> =>
  findAccount(context.tx, emailOf(context));

/** The password of an address that nobody has proved may be a stranger's. */
const hasOwnPassword = (account: Account | null): boolean =>
  Boolean(account?.passwordHash && account.emailProvenAt);

async function needsCode(context: FlowContext): Promise<boolean> {
  const account = await accountAt(context);
  return (
    !established(context, 'arrival').isEmailProven || (account !== null && !hasOwnPassword(account))
  );
}

const proveInbox = confirmAddress(
  'provider-email',
  emailOf,
  () => proceed({ proofs: ['provider', 'email'] }),
  { signsIn: true },
);

const askPassword = { ...askPasswordOf('email'), id: 'link-password', view: 'password' };

/** The mailed code stands for a sign-in link, so it opens no more than one would. */
const takeOrCreate: TaskStep = {
  id: 'take-or-create',
  when: ({ state }) => state.userId === undefined,
  async run(context) {
    const [account, { state }] = [await accountAt(context), context];
    if (!account) return create(context);
    if (!state.proofs?.includes('email') || hasOwnPassword(account))
      return abort('taken-meanwhile');
    const { magicLink, recovery } = await context.policy('signIn');
    if (!magicLink && !recovery) return abort('link-first');
    return proceed({
      userId: account.id,
      stamp: account.stamp,
      channel: 'email',
      reachedAt: account.email,
    });
  },
};

/** Nobody fills in a form only to hear that signup is closed. */
async function isSigningUp(context: FlowContext): Promise<boolean> {
  if (await accountAt(context)) return false;
  const isInvited =
    established(context, 'arrival').tenant !== undefined ||
    (await invitationsTo(context.tx, emailOf(context))).open.length > 0;
  return isInvited ? !product.signup.skipsInvited : (await context.policy('signup')).isOpen;
}

const requireRightToLink: TaskStep = {
  id: 'require-right-to-link',
  when: ({ state }) => !state.confinedTo,
  async run({ account, client, tx }) {
    const may = await accountRights({ user: await account(), client }, tx);
    return may('manageProviders') ? proceed() : abort('not-allowed');
  },
};

/**
 * Finds or makes the account for an identity that has none. A provider's word never opens an
 * existing account: its owner also gives us their password or a mailed code.
 */
export const firstArrival: readonly Step[] = [
  ...onlyIf(needsCode, [proveInbox]),
  ...onlyIf(async (context) => hasOwnPassword(await accountAt(context)), [askPassword]),
  askSignupFields(isSigningUp),
  takeOrCreate,
  requireRightToLink,
];

/** An invitation takes the place of open signup. At a tenant's issuer it has been checked already. */
async function create(context: FlowContext): ReturnType<TaskStep['run']> {
  const [{ name, tenant, isEmailProven }, email] = [
    established(context, 'arrival'),
    emailOf(context),
  ];
  if (!isEmailProven && !context.state.proofs?.includes('email')) return abort('taken-meanwhile');
  const mustBeInvited = !tenant && !(await context.policy('signup')).isOpen;
  const invited = mustBeInvited && (await invitationsTo(context.tx, email));
  if (invited && invited.open.length === 0) return abort(invited.refusal ?? 'signup-closed');

  const profile = {
    email,
    name: name ?? nameFrom(email),
    passwordHash: null,
    emailProvenAt: new Date(),
    signup: context.state.signup,
  };
  const userId = await createAccount(profile, await context.situation());
  if (!userId) return abort('taken-meanwhile');
  return proceed({ userId, stamp: 0, ...(invited && (await joining(invited.open, context))) });
}

/**
 * The sign-in ends by joining the tenant that it leads to, or else the only one that has invited.
 * An invitation's own page asks, and the home page lists those that are left.
 */
async function joining(open: OpenInvitation[], context: FlowContext): Promise<FlowState> {
  const { next } = await context.situation();
  if (next.startsWith(`${PATHS.invite}?`)) return {};
  const slug = slugInPath(next);
  const [meant, another] = open.filter(({ tenant }) => slug === undefined || tenant.slug === slug);
  if (!meant || another) return {};
  return { tenant: meant.tenant, next: next === '/' ? tenantPath(meant.tenant.slug) : next };
}
