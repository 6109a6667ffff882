import type { ReactNode } from 'react';
import { type FactorSummary, isChannel } from '@/lib/auth/factors';
import type { Profile } from '@/lib/auth/user';

type Props = Pick<FactorSummary, 'kind' | 'label'> & { profile: Profile; canChange: boolean };

/** Says so if a factor's codes go elsewhere than to the account's own email or phone. */
export function OtherAddress({ kind, label, profile, canChange }: Props): ReactNode {
  const [what, own] = kind === 'sms' ? ['phone', profile.phone] : ['email', profile.email];
  if (!isChannel(kind) || !own || own === label) return null;
  return (
    <strong className="mt-1 block font-normal text-danger">
      These codes do not go to your account’s {what}, {own}.{' '}
      {canChange
        ? 'To get them there, choose Change.'
        : 'You cannot change that yourself. Ask whoever runs this service to reset your second steps.'}
    </strong>
  );
}
