import { z } from 'zod';
import { email } from '@/lib/auth/identifier';
import { personName } from '@/lib/auth/user';
import { text } from '@/lib/text';
import { createFirstOperator, isSetupKey } from '../accounts/first-operator';
import { abort, defineFlow, defineForm, proceed, retry } from './define';
import { chooseFirstPassword } from './steps/new-account';
import { signInTail } from './steps/sign-in-tail';

const askOperator = defineForm({
  id: 'operator',
  input: z.object({ key: text('key', 1000), name: personName, email }),
  echo: ['name', 'email'],
  async submit({ key, ...profile }) {
    if (await isSetupKey(key)) return proceed(profile);
    return retry({ message: 'This link has expired or was used. Restart the app for a new one.' });
  },
});

const createOperator = chooseFirstPassword(async (profile, context) => {
  const created = await createFirstOperator(profile, await context.situation());
  return 'refusal' in created
    ? abort(created.refusal)
    : proceed({ ...created, stamp: 0, proofs: ['password'] });
});

/** Makes the first operator of a new production database, from the link in the log. */
export const setup = defineFlow('setup', [askOperator, createOperator, ...signInTail]);
