import { z } from 'zod';
import { identifier } from '@/lib/auth/identifier';
import { currentPassword } from '@/lib/auth/password';
import { provePassword } from '../../accounts/authenticate';
import { defineForm, proceed, retry } from '../define';

export const askCredentials = defineForm({
  id: 'credentials',
  input: z.object({ identifier, password: currentPassword }),
  echo: ['identifier'],
  async submit(input, { client }) {
    const userId = await provePassword(input.identifier, input.password, client);
    if (userId) return proceed({ userId });
    return retry({ message: 'That email and password do not match. Check both and try again.' });
  },
});
