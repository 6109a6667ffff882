import { z } from 'zod';
import { tenantPath } from '@/lib/tenants';
import { isStorable } from '@/lib/text';
import { findAccount } from '../accounts/account';
import { product } from '../product/definition';
import { noteProvenInbox } from '../self-service/addresses';
import {
  describeInvitation,
  examineInvitation,
  invitedAddressOf,
  join,
  type OpenInvitation,
  type Which,
} from '../tenants/joining';
import { Stopped } from './context';
import {
  abort,
  defineFlow,
  defineForm,
  established,
  type FlowContext,
  type FormStep,
  onlyIf,
  proceed,
  type Task,
  type TaskStep,
} from './define';
import { confirmAddress, verifyEmail } from './steps/codes';
import { askPasswordOf } from './steps/credentials';
import { chooseFirstPassword, createProvenAccount } from './steps/new-account';
import { signInChecks } from './steps/sign-in-tail';
import { askSignupFields } from './steps/signup-fields';
import { startSession } from './steps/start-session';

const showInvitation = defineForm({
  id: 'invitation',
  async show(context) {
    const invitation = await invitationOf(context);
    return {
      email: invitation.email,
      invitation: await describeInvitation(context.tx, invitation),
    };
  },
  input: z.object({}),
  async submit(_input, context) {
    const { email, tenant, isMailed } = await invitationOf(context);
    const account = await findAccount(context.tx, email);
    const learned = {
      email,
      tenant,
      next: tenantPath(tenant.slug),
      hasAccount: account !== null,
      proofs: isMailed && context.given.link ? ['email' as const] : [],
    };
    const sessionId = context.caller?.session.id;
    return proceed(
      sessionId && account
        ? { ...learned, sessionId, userId: account.id, stamp: account.stamp }
        : learned,
    );
  },
});

const isSignedOut = ({ state }: FlowContext): boolean => state.sessionId === undefined;

async function mustProveInbox(context: FlowContext): Promise<boolean> {
  if (context.state.proofs?.includes('email')) return false;
  return isSignedOut(context) || !(await context.account()).emailProvenAt;
}

const isUnknown = ({ state }: FlowContext): boolean => state.userId === undefined;

async function lacksPassword(context: FlowContext): Promise<boolean> {
  if (!isUnknown(context)) return false;
  return (await findAccount(context.tx, established(context, 'email')))?.passwordHash === null;
}

/** The code stands for a sign-in link, so it opens no more than one would. */
async function signsInByCode(context: FlowContext): Promise<boolean> {
  if (!(await lacksPassword(context))) return false;
  const { magicLink, recovery } = await context.policy('signIn');
  return magicLink || recovery;
}

const takeAccount: Task = async (context) => {
  const account = await findAccount(context.tx, established(context, 'email'));
  if (!account) return abort('account-changed');
  const { id: userId, stamp, email: reachedAt } = account;
  return proceed({ userId, stamp, channel: 'email', reachedAt, proofs: ['email'] });
};

/** An invitation's own link lasts for days, which is too long to sign anyone in. */
const confirmInbox = confirmAddress(
  'sign-in-code',
  (context) => established(context, 'email'),
  () => proceed({}, takeAccount),
  { signsIn: true },
);

const askSignInCode: FormStep = {
  ...confirmInbox,
  when: signsInByCode,
  show: async (context) => ({
    ...(await confirmInbox.show?.(context)),
    // Whoever holds a shared link does not learn that the address has an account.
    reason: context.state.proofs?.includes('email') ? 'has-account' : undefined,
  }),
};

const sendToSignIn: TaskStep = {
  id: 'send-to-sign-in',
  when: lacksPassword,
  run: async () => abort('sign-in-first'),
};

/** One step with the session's start, so that no added step can pause between the two. */
const joinTenant: TaskStep = {
  id: startSession.id,
  async run(context) {
    const [user, { tx, client, state }] = [await context.account(), context];
    const refusal = await join(tx, await whichOf(context), established(context, 'tenant'), {
      user,
      client,
    });
    if (refusal) return abort(refusal);
    if (state.proofs?.includes('email')) await noteProvenInbox(tx, user.id, user.email);
    return isSignedOut(context) ? startSession.run(context) : proceed();
  },
};

export const invite = defineFlow(
  'invite',
  [
    showInvitation,
    askSignInCode,
    ...onlyIf(mustProveInbox, [verifyEmail]),
    ...onlyIf(isSignedOut, [
      sendToSignIn,
      ...onlyIf(
        (context) => context.state.hasAccount && isUnknown(context),
        [askPasswordOf('email')],
      ),
      ...onlyIf(
        ({ state }) => !state.hasAccount,
        [
          askSignupFields(() => !product.signup.skipsInvited),
          chooseFirstPassword(createProvenAccount),
        ],
      ),
      ...signInChecks,
    ]),
    joinTenant,
  ],
  {
    async refusal(context) {
      const { email } = await invitationOf(context);
      return context.caller && context.caller.user.email !== email ? 'wrong-account' : undefined;
    },
  },
);

/** The link's. Without one, a signed-in user's own to the tenant whose id is the `choice`. */
async function whichOf({ tx, given: { link, choice }, caller }: FlowContext): Promise<Which> {
  if (link || !choice || !isStorable(choice) || !caller) return link ?? '';
  const email = await invitedAddressOf(tx, caller.user.id);
  return email ? { tenantId: choice, email } : '';
}

async function invitationOf(context: FlowContext): Promise<OpenInvitation> {
  const invitation = await examineInvitation(context.tx, await whichOf(context));
  if (typeof invitation === 'string') throw new Stopped(abort(invitation));
  return invitation;
}
