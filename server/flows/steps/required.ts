import { METHOD_NAMES } from '@/lib/auth/factors';
import type { Option } from '@/lib/auth/flow';
import { restamp } from '../../accounts/account';
import { allowedFactors, allowedKinds } from '../../factors/factors';
import { type FlowContext, onlyIf, proceed, type Step } from '../define';
import { proveAddress, saveAsAccountAddress } from './address';
import { confirmAddress } from './codes';
import { chooseFactor, enrolFactor, showBackupCodes } from './enrol-factor';

const confirmOwnEmail = confirmAddress(
  'required-email',
  async (context) => (await context.account()).email,
  () =>
    proceed({}, async ({ tx, account }) =>
      proceed({ stamp: await restamp(tx, (await account()).id, { emailProvenAt: new Date() }) }),
    ),
);

export const requiredFactor: readonly Step[] = [
  ...onlyIf(lacksRequiredFactor, [chooseFactor('enrol-mfa', kindsOnOffer), ...enrolFactor]),
  showBackupCodes,
];

/** What the policy wants an account to have, and this one lacks. */
export const requiredEnrolment: readonly Step[] = [
  ...onlyIf(
    async (context) =>
      (await context.policy('enrolment')).email && !(await context.account()).emailProvenAt,
    [confirmOwnEmail],
  ),
  ...onlyIf(
    async (context) =>
      (await context.policy('enrolment')).phone && !(await context.account()).phone,
    proveAddress('required-phone', 'sms', saveAsAccountAddress),
  ),
  ...requiredFactor,
];

async function lacksRequiredFactor(context: FlowContext): Promise<boolean> {
  const mfa = await context.policy('mfa');
  return mfa.isRequired && allowedFactors(await context.account(), mfa).length === 0;
}

/** Not the channel that the user came by, unless there is no other: that would be one proof twice. */
async function kindsOnOffer(context: FlowContext): Promise<Option[]> {
  const allowed = allowedKinds(await context.policy('mfa'));
  const others = allowed.filter((kind) => kind !== context.state.channel);
  return (others.length > 0 ? others : allowed).map((kind) => ({
    value: `add:${kind}`,
    label: METHOD_NAMES[kind],
  }));
}
