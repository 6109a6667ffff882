import type { ReactNode } from 'react';
import type { StepData } from '@/lib/auth/flow';
import { useBrand } from '../../ui/brand';
import { CodeField } from '../inputs';
import { OtherAction, SignInAnotherWay, Step, type StepView, Strong } from '../step';

export const Code: StepView = ({ data: { sent, channel, reason }, values, errors }) => (
  <Step
    title="Enter your code"
    description={<WhereItWent sent={sent} />}
    submit="Continue"
    others={
      <>
        <OtherAction name="resend">Send a new code</OtherAction>
        {reason === 'has-account' && <SignInAnotherWay />}
        {channel && (
          <OtherAction name="back">
            Change the {channel === 'sms' ? 'number' : 'address'}
          </OtherAction>
        )}
      </>
    }
  >
    <CodeField defaultValue={values.code} error={errors.code} />
  </Step>
);

export const Link: StepView = ({ data: { reason, email } }) => {
  const { name } = useBrand();
  return (
    <Step
      title={reason === 'recovery' ? 'Reset your password' : `Sign in to ${name}`}
      description={
        <>
          This link was sent to <Strong>{email}</Strong>. Continue only if that is you.
        </>
      }
      submit="Continue"
    />
  );
};

export function WhereItWent({ sent }: Pick<StepData, 'sent'>): ReactNode {
  const what = `${sent?.isRepeat ? 'a new' : 'a'} code${sent?.hasLink ? ' and a link' : ''}`;
  const to = <Strong>{sent?.to}</Strong>;
  return (
    <span role="status">
      {sent?.isUncertain ? (
        <>
          If {to} has an account, we have sent its owner {what}. If nothing comes, try again later.
        </>
      ) : (
        <>
          We have sent {what} to {to}.
        </>
      )}
    </span>
  );
}
