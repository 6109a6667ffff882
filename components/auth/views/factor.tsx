import type { ReactNode } from 'react';
import type { StepData } from '@/lib/auth/flow';
import { Checkbox } from '../../ui/checkbox';
import { CodeField, Options } from '../inputs';
import { PasskeyButton } from '../passkey-button';
import { OtherAction, Step, type StepView } from '../step';
import { WhereItWent } from './codes';

const TITLE = 'Confirm that it is you';

export const PickFactor: StepView = ({ data: { options, reason }, errors }) => (
  <Step title={TITLE} description={`${why(reason)}Choose how.`}>
    <Options options={options} error={errors.choice} />
  </Step>
);

export const Factor: StepView = ({ data, values, errors }) => {
  const { method, reason, sent, hasOtherMethods, trustDays } = data;
  return (
    <Step
      title={TITLE}
      description={
        <>
          {why(reason)}
          {instruction(data)}
        </>
      }
      submit={method === 'passkey' ? undefined : 'Continue'}
      others={
        <>
          {sent && <OtherAction name="resend">Send a new code</OtherAction>}
          {hasOtherMethods && <OtherAction name="another-way">Use another way</OtherAction>}
        </>
      }
    >
      {method === 'backup-code' && (
        <CodeField
          label="Backup code"
          inputMode="text"
          autoComplete="off"
          autoCapitalize="none"
          defaultValue={values.code}
          error={errors.code}
        />
      )}
      {method !== 'backup-code' && method !== 'passkey' && (
        <CodeField defaultValue={values.code} error={errors.code} />
      )}
      {trustDays && (
        <Checkbox name="trustDevice" defaultChecked={values.trustDevice !== undefined}>
          Do not ask on this device for {trustDays} day{trustDays === 1 ? '' : 's'}
        </Checkbox>
      )}
      {method === 'passkey' && (
        <PasskeyButton data={data} action="submit" look="primary">
          Use your passkey
        </PasskeyButton>
      )}
    </Step>
  );
};

function instruction({ method, sent }: StepData): ReactNode {
  if (method === 'totp') return 'Enter the code from your authenticator app.';
  if (method === 'passkey') return 'Your device will ask for your fingerprint, face, PIN or key.';
  if (method === 'backup-code') return 'Enter one of your backup codes. Each works once.';
  if (!sent) return 'We have sent too many codes for now. Use another way, or try later.';
  return <WhereItWent sent={sent} />;
}

function why(reason: string | undefined): string {
  if (reason === 'channel-used') return 'The message that you just used cannot count twice. ';
  return reason ? 'This sign-in looks unusual. ' : '';
}
