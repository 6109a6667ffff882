import { z } from 'zod';
import { email, username } from '@/lib/auth/identifier';
import { personName } from '@/lib/auth/user';
import { orBlank } from '@/lib/text';
import { findAccount } from '../accounts/account';
import { fieldErrors } from '../problem';
import {
  abort,
  defineFlow,
  established,
  type FormStep,
  proceed,
  retry,
  type TaskStep,
} from './define';
import { verifyEmail } from './steps/codes';
import { chooseFirstPassword, createProvenAccount } from './steps/new-account';
import { signInTail } from './steps/sign-in-tail';
import {
  askSignupFields,
  readSignupFields,
  SIGNUP_FIELD_NAMES,
  signupControls,
} from './steps/signup-fields';

const newcomer = z.object({ email, name: orBlank(personName), username: orBlank(username) });

const askEmail: FormStep = {
  id: 'email',
  show: async (context) => ({
    asksUsername: (await context.policy('signup')).asksUsername,
    fields: await signupControls(),
  }),
  echo: ['email', 'name', 'username', ...SIGNUP_FIELD_NAMES],
  async submit(given, context) {
    const { data: input, error } = newcomer.safeParse(given);
    const { signup, errors } = await readSignupFields(Object(given));
    if (error || errors) return retry({ errors: { ...(error && fieldErrors(error)), ...errors } });

    const profile = { email: input.email, name: input.name ?? undefined, signup };
    if (!(await context.policy('signup')).asksUsername) return proceed(profile);
    if (!input.username) return retry({ errors: { username: 'Username is required.' } });
    if (await findAccount(context.tx, input.username))
      return retry({ errors: { username: 'That username is taken.' } });
    return proceed({ ...profile, username: input.username });
  },
};

/** For a run that began before a deployment added a field. */
const askNewFields = askSignupFields(() => true);

/** Only now, so that nobody learns it of an address that is not theirs. */
const refuseRegistered: TaskStep = {
  id: 'refuse-registered',
  when: (context) => findAccount(context.tx, established(context, 'email')),
  run: async () => abort('already-registered'),
};

const choosePassword = chooseFirstPassword(createProvenAccount);

export const signup = defineFlow(
  'signup',
  [askEmail, verifyEmail, refuseRegistered, askNewFields, choosePassword, ...signInTail],
  {
    refusal: async (context) =>
      (await context.policy('signup')).isOpen ? undefined : 'signup-closed',
  },
);
