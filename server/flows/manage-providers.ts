import { z } from 'zod';
import { restamp } from '../accounts/account';
import { findIdentity, identitiesOf, type Linked, link, unlink } from '../federation/identities';
import {
  abort,
  defineFlow,
  defineForm,
  established,
  type FlowContext,
  proceed,
  type Task,
} from './define';
import { arrive, FROM_PROVIDER } from './steps/arrival';
import { renewCookie } from './steps/start-session';
import { stepUp } from './steps/step-up';

const linking: Task = async (context) => {
  const [user, { tx, client }] = [await context.account(), context];
  if (!(await link(tx, user, established(context, 'arrival'), { client })))
    return abort('provider-taken');
  return proceed({ stamp: await restamp(tx, user.id) });
};

const confirmLink = defineForm({
  id: 'link-provider',
  show(context) {
    const { providerName, email, name } = established(context, 'arrival');
    return { provider: providerName, email: email ?? name };
  },
  input: z.object({}),
  submit: () => proceed({}, linking),
});

export const linkProvider = defineFlow(
  'link-provider',
  [arrive, ...stepUp, confirmLink, renewCookie],
  {
    ...FROM_PROVIDER,
    permission: 'manageProviders',
    async refusal({ tx, state: { arrival } }) {
      if (!arrival || arrival.tenant) return 'provider-gone';
      return (await findIdentity(tx, arrival)) ? 'provider-taken' : undefined;
    },
  },
);

/** The account is held, and each unlinking changes its stamp, so of two at once only one goes on. */
const unlinking: Task = async (context) => {
  const [user, { tx, client }, chosen] = [
    await context.account(),
    context,
    await removable(context),
  ];
  if (typeof chosen === 'string') return abort(chosen);
  await unlink(tx, user, chosen, client, context.state.sessionId);
  return proceed({ stamp: await restamp(tx, user.id) });
};

const confirmUnlink = defineForm({
  id: 'unlink-provider',
  async show(context) {
    const chosen = await removable(context);
    return typeof chosen === 'string' ? {} : { provider: chosen.name, email: chosen.label };
  },
  input: z.object({}),
  submit: () => proceed({}, unlinking),
});

/** `choice` is the identity's id. */
export const unlinkProvider = defineFlow(
  'unlink-provider',
  [...stepUp, confirmUnlink, renewCookie],
  {
    permission: 'manageProviders',
    async refusal(context) {
      const chosen = await removable(context);
      return typeof chosen === 'string' ? chosen : undefined;
    },
  },
);

/** The chosen identity, or why it must stay. A mailed link does not count as a way in. */
async function removable(context: FlowContext): Promise<Linked | string> {
  const { id, passwordHash, factors } = await context.account();
  const all = await identitiesOf(context.tx, id);
  const chosen = all.find((one) => one.id === context.given.choice);
  if (!chosen) return 'not-allowed';

  const hasPasskey =
    (await context.policy('signIn')).passkey && factors.some(({ kind }) => kind === 'passkey');
  const hasAnother = all.some((one) => one !== chosen && one.opensAccount);
  return passwordHash || hasPasskey || hasAnother ? chosen : 'last-way-in';
}
