import { z } from 'zod';
import { password } from '@/lib/auth/password';
import { provePassword } from '../accounts/authenticate';
import { defineFlow, defineForm, onlyIf, retry } from './define';
import { changePasswordTo, rulesFor } from './steps/passwords';
import { secondFactor } from './steps/second-factor';
import { renewSession } from './steps/start-session';
import { isFullStepUp } from './steps/step-up';

const askPasswords = defineForm({
  id: 'change-password',
  show: async (context) => ({
    email: (await context.account()).email,
    passwordRules: await rulesFor(context),
  }),
  input: z.object({ currentPassword: password, password }),
  async submit(input, context) {
    if (!(await provePassword(await context.account(), input.currentPassword, context))) {
      return retry({ errors: { currentPassword: 'That is not your current password.' } });
    }
    return changePasswordTo(input.password, context);
  },
});

const steps = [...onlyIf(isFullStepUp, secondFactor), askPasswords, renewSession];

export const changePassword = defineFlow('change-password', steps, {
  permission: 'changePassword',
  async refusal(context) {
    const [{ passwordHash, passwordSetAt }, { minAge = 0 }] = [
      await context.account(),
      await context.policy('password'),
    ];
    if (passwordHash === null) return 'no-password';
    return minAge > 0 && Date.now() < passwordSetAt.getTime() + minAge * 1000
      ? 'too-soon'
      : undefined;
  },
});
