import { z } from 'zod';
import { identifier } from '@/lib/auth/identifier';
import { PATHS } from '@/lib/auth/paths';
import { dutiesOf, eraseAccount, tenantsOfTheirOwn } from '../self-service/erase';
import { defineFlow, defineForm, established, proceed, retry, type Step } from './define';
import { stepUp } from './steps/step-up';

const confirmDeletion = defineForm({
  id: 'delete-account',
  // Only a workspace that the form has named goes with the account.
  enter: async (context) => ({
    tenantIds: await tenantsOfTheirOwn(context.tx, established(context, 'userId')),
  }),
  async show(context) {
    const tenants = await context.tx.tenant.findMany({
      where: { id: { in: established(context, 'tenantIds') } },
    });
    return { email: (await context.account()).email, removing: tenants.map(({ name }) => name) };
  },
  input: z.object({ email: identifier }),
  echo: ['email'],
  async submit({ email }, context) {
    if (email !== (await context.account()).email)
      return retry({ errors: { email: 'That is not the email of this account.' } });
    return proceed({}, async (within) => {
      await eraseAccount(
        await within.account(),
        established(within, 'tenantIds'),
        await within.situation(),
      );
      return proceed({ next: PATHS.signIn, news: 'account-deleted' });
    });
  },
});

/** From the first form on. It refuses nothing, since the user or a hook may yet hand things over. */
function warningOfDuties(step: Step): Step {
  if (!('submit' in step)) return step;
  return {
    ...step,
    async show(context) {
      const [user, { client, tx }] = [await context.account(), context];
      return { ...(await step.show?.(context)), warning: await dutiesOf({ user, client }, tx) };
    },
  };
}

export const deleteAccount = defineFlow(
  'delete-account',
  [...stepUp, confirmDeletion].map(warningOfDuties),
  {
    permission: 'delete',
  },
);
