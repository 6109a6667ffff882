import { z } from 'zod';
import { identifier } from '@/lib/auth/identifier';
import { password } from '@/lib/auth/password';
import { findAccount, loadAccount } from '../../accounts/account';
import { provePassword } from '../../accounts/authenticate';
import { credential, requestOptions, verifyAssertion } from '../../factors/passkeys';
import { providersOnOffer } from '../../federation/providers';
import { Problem } from '../../problem';
import {
  defineForm,
  established,
  type FlowContext,
  type FormStep,
  proceed,
  retry,
  taking,
} from '../define';
import { type FlowState, withFactor } from '../state';

/** A first form belongs to no run yet, so its challenge is bound to this alone. */
const PURPOSE = 'sign-in';

export const askCredentials = defineForm({
  id: 'credentials',
  when: ({ state }) => state.userId === undefined,
  async show(context) {
    const [{ passkey, ...ways }, signup] = [
      await context.policy('signIn'),
      await context.policy('signup'),
    ];
    return {
      offers: { ...ways, signup: signup.isOpen },
      providers: await providersOnOffer(context.tx, (await context.situation()).next),
      passkeyRequest: passkey ? await requestOptions(PURPOSE) : undefined,
    };
  },
  input: z.object({ identifier, password }),
  echo: ['identifier'],
  async submit(input, context) {
    const proved = await byPassword(input.identifier, input.password, context);
    return proved
      ? proceed(proved)
      : retry({ message: 'That email and password do not match. Check both and try again.' });
  },
  actions: {
    'magic-link': taking(z.object({ identifier }), async (input, context) =>
      (await context.policy('signIn')).magicLink
        ? proceed(input)
        : retry({ message: 'Sign-in links are switched off.' }),
    ),
    passkey: taking(z.object({ credential }), async (input, context) => {
      const userId =
        (await context.policy('signIn')).passkey &&
        (await verifyAssertion(input.credential, PURPOSE));
      const account = userId && (await loadAccount(context.tx, userId));
      if (!account)
        return retry({
          message: 'That passkey did not work here. Try again, or sign in another way.',
        });
      // It has verified its user, which makes it both factors.
      return proceed({
        userId,
        stamp: account.stamp,
        ...withFactor({}, 'passkey'),
        isVerified: true,
      });
    }),
  },
});

/** For a flow that knows whose password it wants: the address that it holds, or its signed-in user. */
export function askPasswordOf(whose: 'email' | 'user'): FormStep {
  const emailOf = async (context: FlowContext): Promise<string> =>
    whose === 'email' ? established(context, 'email') : (await context.account()).email;
  return defineForm({
    id: 'password',
    show: async (context) => ({
      email: await emailOf(context),
      reason: whose === 'email' ? 'has-account' : undefined,
      provider: whose === 'email' ? context.state.arrival?.providerName : undefined,
    }),
    input: z.object({ password }),
    async submit(input, context) {
      const proved = await byPassword(await emailOf(context), input.password, context);
      if (!proved)
        return retry({ errors: { password: 'That is not the password of this account.' } });
      return proceed(whose === 'email' ? proved : {});
    },
  });
}

async function byPassword(
  typed: string,
  guess: string,
  context: FlowContext,
): Promise<FlowState | null> {
  const account = await findAccount(context.tx, typed);
  const isRight = await provePassword(account ?? { identifier: typed }, guess, context).catch(
    (error: unknown) => offerReset(error, context),
  );
  if (!isRight || !account) return null;
  return {
    userId: account.id,
    stamp: account.stamp,
    proofs: [...(context.state.proofs ?? []), 'password'],
  };
}

/** A recovery need not wait. The policy is not asked about the typed account, which may not exist. */
async function offerReset(error: unknown, context: FlowContext): Promise<never> {
  const isSpent = error instanceof Problem && error.code === 'too_many_attempts';
  if (!isSpent || !(await context.policy('signIn')).recovery) throw error;
  const message = `${error.message} If you have forgotten your password, you can reset it now.`;
  throw new Problem(error.code, message, error.details);
}
