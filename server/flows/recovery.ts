import { z } from 'zod';
import { identifier } from '@/lib/auth/identifier';
import { recovery as letter } from '../delivery/letters';
import { defineFlow, defineForm, proceed, type TaskStep } from './define';
import { awaitLinkOrCode, openLink, refuseDeadLink } from './steps/link';
import { signInTail } from './steps/sign-in-tail';

const askIdentifier = defineForm({
  id: 'identifier',
  when: ({ state }) => state.userId === undefined,
  input: z.object({ identifier }),
  echo: ['identifier'],
  submit: (input) => proceed(input),
});

/** The tail asks for the new password and lifts a lock, after the second factor. */
const beginRecovery: TaskStep = {
  id: 'begin-recovery',
  run: async () => proceed({ isRecovering: true }),
};

export const recovery = defineFlow(
  'recovery',
  [
    openLink,
    askIdentifier,
    awaitLinkOrCode(letter, { evenIfLocked: true }),
    beginRecovery,
    ...signInTail,
  ],
  {
    refusal: async (context) =>
      (await context.policy('signIn')).recovery ? refuseDeadLink(context) : 'switched-off',
  },
);
