import { z } from 'zod';
import { password } from '@/lib/auth/password';
import { nameFrom, personName } from '@/lib/auth/user';
import { orBlank } from '@/lib/text';
import { createAccount, type Profile } from '../../accounts/create';
import {
  abort,
  defineForm,
  established,
  type FlowContext,
  type FormStep,
  proceed,
  type Task,
} from '../define';
import { judgePassword, rulesFor } from './passwords';

type Create = (profile: Profile, context: FlowContext) => ReturnType<Task>;

/** The last form before an account exists, so that no run ever holds a password. */
export function chooseFirstPassword(create: Create): FormStep {
  return defineForm({
    id: 'set-password',
    async show(context) {
      const { email, name } = context.state;
      return {
        email,
        reason: name === undefined ? 'unnamed' : undefined,
        passwordRules: await rulesFor(context),
      };
    },
    input: z.object({ password, name: orBlank(personName) }),
    echo: ['name'],
    async submit(input, context) {
      const { state } = context;
      const email = established(context, 'email');
      const name = input.name ?? state.name ?? nameFrom(email);
      const passwordHash = await judgePassword(input.password, {
        ...context,
        state: { ...state, name },
      });
      if (typeof passwordHash !== 'string') return passwordHash;
      return proceed({}, (within) =>
        create({ email, name, username: state.username, passwordHash }, within),
      );
    },
  });
}

export const createProvenAccount: Create = async (profile, context) => {
  const userId = await createAccount(
    { ...profile, emailProvenAt: new Date(), signup: context.state.signup },
    await context.situation(),
  );
  return userId
    ? proceed({ userId, stamp: 0, proofs: ['email', 'password'] })
    : abort('taken-meanwhile');
};
