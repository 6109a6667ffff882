import { z } from 'zod';
import { email, username } from '@/lib/auth/identifier';
import { personName } from '@/lib/auth/user';
import { orBlank } from '@/lib/text';
import { findAccount } from '../accounts/account';
import {
  abort,
  defineFlow,
  defineForm,
  established,
  proceed,
  retry,
  type TaskStep,
} from './define';
import { verifyEmail } from './steps/codes';
import { chooseFirstPassword, createProvenAccount } from './steps/new-account';
import { signInTail } from './steps/sign-in-tail';

const askEmail = defineForm({
  id: 'email',
  show: async (context) => ({ asksUsername: (await context.policy('signup')).asksUsername }),
  input: z.object({ email, name: orBlank(personName), username: orBlank(username) }),
  echo: ['email', 'name', 'username'],
  async submit(input, context) {
    const profile = { email: input.email, name: input.name ?? undefined };
    if (!(await context.policy('signup')).asksUsername) return proceed(profile);
    if (!input.username) return retry({ errors: { username: 'Username is required.' } });
    if (await findAccount(context.tx, input.username))
      return retry({ errors: { username: 'That username is taken.' } });
    return proceed({ ...profile, username: input.username });
  },
});

/** Only now, so that nobody learns it of an address that is not theirs. */
const refuseRegistered: TaskStep = {
  id: 'refuse-registered',
  when: (context) => findAccount(context.tx, established(context, 'email')),
  run: async () => abort('already-registered'),
};

const choosePassword = chooseFirstPassword(createProvenAccount);

export const signup = defineFlow(
  'signup',
  [askEmail, verifyEmail, refuseRegistered, choosePassword, ...signInTail],
  {
    refusal: async (context) =>
      (await context.policy('signup')).isOpen ? undefined : 'signup-closed',
  },
);
