import { z } from 'zod';
import type { Consent } from '@/lib/auth/policy';
import { text } from '@/lib/text';
import { pendingConsents, recordConsent } from '../../accounts/consents';
import { backTo, defineForm, established, type FlowContext, proceed, retry } from '../define';

const LIST = 'consents must be a list of at most 100 ids.';

export const askConsent = defineForm({
  id: 'consent',
  when: async (context) => (await pendingFor(context)).length > 0,
  enter: async (context) => ({ consents: await pendingFor(context) }),
  show: (context) => ({
    consents: established(context, 'consents').map(({ version: _version, ...shown }) => shown),
  }),
  input: z.object({ consents: z.array(text('A consent', 100), LIST).max(100, LIST).default([]) }),
  submit({ consents: accepted }, context) {
    // What was shown is recorded. If a new version has come out since, the step asks again.
    const shown = established(context, 'consents');
    if (shown.some(({ id, isRequired }) => isRequired && !accepted.includes(id))) {
      return retry({ errors: { consents: 'To go on, accept each one that is required.' } });
    }
    return backTo('consent', {}, async ({ tx }) => {
      for (const consent of shown)
        await recordConsent(
          tx,
          established(context, 'userId'),
          consent,
          accepted.includes(consent.id),
        );
      return proceed({ consents: undefined });
    });
  },
});

async function pendingFor(context: FlowContext): Promise<Consent[]> {
  return pendingConsents(
    context.tx,
    established(context, 'userId'),
    await context.policy('consents'),
  );
}
