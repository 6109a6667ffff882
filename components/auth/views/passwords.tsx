import { PATHS } from '@/lib/auth/paths';
import { allOf } from '@/lib/text';
import { Alert } from '../../ui/alert';
import { PasswordField, TextField } from '../../ui/field';
import { KnownUser } from '../inputs';
import { NewPasswordField } from '../new-password';
import { SignInAnotherWay, Step, type StepView, Strong } from '../step';

const WHY_RENEW: Partial<Record<string, string>> = {
  recovery: 'Saving it signs you out everywhere else.',
  initial: 'Someone else may know the one that this account had, so choose your own.',
  expired: 'Your password has expired.',
};

export const Password: StepView = ({ data: { email, reason, provider }, errors }) => {
  const isSignedOut = reason === 'has-account';
  const title = provider ? 'You already have an account' : 'Sign in to join';
  return (
    <Step
      title={isSignedOut ? title : 'Confirm that it is you'}
      description={
        <>
          Enter the password of <Strong>{email}</Strong>
          {provider && `, once, to link it to ${provider}`}.
        </>
      }
      submit="Continue"
      others={isSignedOut && <SignInAnotherWay next={provider && PATHS.security} />}
    >
      <KnownUser email={email} />
      <PasswordField
        label="Password"
        name="password"
        autoComplete="current-password"
        error={errors.password}
        required
        autoFocus
      />
    </Step>
  );
};

export const SetPassword: StepView = ({
  data: { email, reason = '', passwordRules, removed = [] },
  values,
  errors,
}) => {
  const [why, asksName] = [WHY_RENEW[reason], reason === 'unnamed'];
  return (
    <Step
      title={why ? 'Choose a new password' : asksName ? 'Finish your account' : 'Choose a password'}
      description={
        <>
          It is for <Strong>{email}</Strong>. {why ?? 'Several unrelated words make a strong one.'}
        </>
      }
      submit="Save password"
    >
      {removed.length > 0 && (
        <Alert
          message={`Nobody had confirmed this address, so someone else may have made the account. We have removed ${allOf(removed)}.`}
        />
      )}
      {asksName && (
        <TextField
          label="Name"
          name="name"
          autoComplete="name"
          defaultValue={values.name}
          error={errors.name}
          required
          autoFocus
        />
      )}
      <KnownUser email={email} />
      <NewPasswordField rules={passwordRules} error={errors.password} autoFocus={!asksName} />
    </Step>
  );
};

export const ChangePassword: StepView = ({ data: { email, passwordRules }, errors }) => (
  <Step
    title="Change your password"
    description={
      <>
        It is for <Strong>{email}</Strong>. Several unrelated words make a strong one.
      </>
    }
    submit="Save password"
  >
    <KnownUser email={email} />
    <PasswordField
      label="Current password"
      name="currentPassword"
      autoComplete="current-password"
      error={errors.currentPassword}
      required
      autoFocus
    />
    <NewPasswordField rules={passwordRules} error={errors.password} />
  </Step>
);
