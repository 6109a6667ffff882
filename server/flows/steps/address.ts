import { z } from 'zod';
import type { Channel } from '@/lib/auth/factors';
import { recordDisclosure } from '../../accounts/consents';
import { ADDRESSES, setAddress } from '../../self-service/addresses';
import {
  abort,
  backTo,
  defineForm,
  established,
  type FormStep,
  proceed,
  type Task,
} from '../define';
import { confirmAddress } from './codes';

/** Asks for an address, proves it, and only then calls `save`, which finds it as `state.address`. */
export function proveAddress(id: string, channel: Channel, save: Task): FormStep[] {
  const ask = defineForm({
    id,
    view: 'address',
    async show(context) {
      const { email, emailProvenAt } = await context.account();
      const isSuggested = channel === 'email' && !(id === 'new-email' && emailProvenAt);
      const values = { address: isSuggested ? email : '' };
      return {
        channel,
        reason: id,
        disclosure: (await context.policy('disclosures'))[channel],
        values,
      };
    },
    input: z.object({ address: ADDRESSES[channel] }),
    echo: ['address'],
    submit: async ({ address }, context) =>
      proceed({
        address: { channel, address, disclosure: (await context.policy('disclosures'))[channel] },
      }),
  });

  const confirm = confirmAddress(
    `${id}-code`,
    (context) => established(context, 'address').address,
    () =>
      proceed({}, async (context) => {
        await recordDisclosure(
          context.tx,
          established(context, 'userId'),
          established(context, 'address'),
        );
        return save(context);
      }),
  );
  const show: FormStep['show'] = async (context) => ({
    ...(await confirm.show?.(context)),
    channel,
  });
  return [
    ask,
    {
      ...confirm,
      show,
      actions: { ...confirm.actions, back: () => backTo(id, { code: undefined }) },
    },
  ];
}

/** That another account has it is told only now, to someone who reads what is sent there. */
export const saveAsAccountAddress: Task = async (context) => {
  const { channel, address } = established(context, 'address');
  const stamp = await setAddress(
    context.tx,
    await context.account(),
    [channel, address],
    context.client,
  );
  return stamp === null
    ? abort(channel === 'email' ? 'email-taken' : 'phone-taken')
    : proceed({ stamp });
};
