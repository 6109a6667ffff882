import { z } from 'zod';
import { newPassword } from '@/lib/auth/password';
import { isGuessable } from '../../accounts/password-strength';
import { hashPassword } from '../../accounts/passwords';
import { defineForm, proceed, retry } from '../define';

export const setPassword = defineForm({
  id: 'set-password',
  input: z.object({ password: newPassword }),
  async submit({ password }, { state: { email = '', name = '' } }) {
    if (await isGuessable(password, [email, name])) {
      const advice = 'That password is too easy to guess. Try several unrelated words.';
      return retry({ errors: { password: advice } });
    }
    return proceed({ passwordHash: await hashPassword(password) });
  },
});
