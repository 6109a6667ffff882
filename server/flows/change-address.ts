import { z } from 'zod';
import { canText } from '../delivery/channels';
import { removePhone } from '../self-service/addresses';
import { defineFlow, defineForm, type FlowContext, onlyIf, proceed } from './define';
import { proveAddress, saveAsAccountAddress } from './steps/address';
import { renewCookie } from './steps/start-session';
import { stepUp } from './steps/step-up';

const isRemoving = ({ given }: FlowContext): boolean => given.choice === 'remove';

const confirmRemoval = defineForm({
  id: 'remove-phone',
  when: isRemoving,
  input: z.object({}),
  submit: () =>
    proceed({}, async (context) =>
      proceed({ stamp: await removePhone(context.tx, await context.account(), context.client) }),
    ),
});

export const changeEmail = defineFlow(
  'change-email',
  [...stepUp, ...proveAddress('new-email', 'email', saveAsAccountAddress), renewCookie],
  { permission: 'changeEmail' },
);

export const changePhone = defineFlow(
  'change-phone',
  [
    ...stepUp,
    confirmRemoval,
    ...onlyIf(
      (context) => !isRemoving(context),
      proveAddress('new-phone', 'sms', saveAsAccountAddress),
    ),
    renewCookie,
  ],
  {
    permission: 'changePhone',
    async refusal(context) {
      if (!isRemoving(context)) return canText() ? undefined : 'switched-off';
      return (await context.policy('enrolment')).phone ? 'not-allowed' : undefined;
    },
  },
);
