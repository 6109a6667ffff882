import { z } from 'zod';
import { email } from '@/lib/auth/identifier';
import { line, text } from '@/lib/text';
import { createFirstOperator, isSetupKey } from '../accounts/first-operator';
import {
  abort,
  defineFlow,
  defineForm,
  established,
  proceed,
  retry,
  type TaskStep,
} from './define';
import { setPassword } from './steps/set-password';
import { signInTail } from './steps/sign-in-tail';

const askOperator = defineForm({
  id: 'operator',
  input: z.object({ key: text('key', 1000), name: line('Name', 100), email }),
  echo: ['name', 'email'],
  async submit({ key, ...profile }) {
    if (await isSetupKey(key)) return proceed(profile);
    return retry({ message: 'This link has expired or was used. Restart the app for a new one.' });
  },
});

const createOperator: TaskStep = {
  id: 'create-operator',
  async run(tx, context) {
    const account = {
      email: established(context, 'email'),
      name: established(context, 'name'),
      passwordHash: established(context, 'passwordHash'),
    };
    const created = await createFirstOperator(tx, account, context.client);
    return 'refusal' in created ? abort(created.refusal) : proceed(created);
  },
};

/** Makes the first operator of a new production database, from the link in the log. */
export const setup = defineFlow('setup', [askOperator, setPassword, createOperator, ...signInTail]);
