import { restamp } from '../../accounts/account';
import { forgetDevices } from '../../accounts/devices';
import { disown } from '../../accounts/disown';
import { notify } from '../../accounts/notify';
import { mayBeAStrangers, waysIn } from '../../accounts/unconfirmed';
import { credentials } from '../../credentials';
import { waysInRemoved } from '../../delivery/letters';
import { type FormStep, proceed, type TaskStep } from '../define';

/**
 * A link has reached an address that nobody had proved. Without a factor to show that its owner also
 * made the account, whoever did is taken for a stranger, and loses every way in.
 */
export const claimInbox: TaskStep = {
  id: 'claim-inbox',
  async when({ account, state }) {
    const { email, emailProvenAt } = await account();
    return !emailProvenAt && state.reachedAt === email;
  },
  async run({ account, tx, client }) {
    const [user, emailProvenAt] = [await account(), new Date()];
    if (!mayBeAStrangers(user))
      return proceed({ stamp: await restamp(tx, user.id, { emailProvenAt }) });

    const removed = await waysIn(tx, user);
    await forgetDevices(tx, user.id);
    await credentials().revokeAll(user.id, { reason: 'revoked', by: { user, client } }, tx);
    const stamp = await disown(tx, user.id, { user, client }, { emailProvenAt, phone: null });
    if (removed.length > 0) await notify(tx, { ...user, emailProvenAt }, waysInRemoved(removed));
    return proceed({ stamp, removed });
  },
};

/** For the form that follows a claim. */
export function tellingOfClaim(form: FormStep): FormStep {
  return {
    ...form,
    show: async (context) => ({ ...(await form.show?.(context)), removed: context.state.removed }),
  };
}
