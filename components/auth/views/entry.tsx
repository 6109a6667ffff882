import { Mail } from 'lucide-react';
import { type ReactNode, useContext } from 'react';
import { PATHS, withQuery } from '@/lib/auth/paths';
import { useBrand } from '../../ui/brand';
import { ButtonLink } from '../../ui/button';
import { PasswordField, TextField } from '../../ui/field';
import { SubmitButton } from '../../ui/submit-button';
import { IdentifierField } from '../inputs';
import { PasskeyButton } from '../passkey-button';
import { SignupFields } from '../signup-fields';
import { Step, StepContext, type StepView, Strong } from '../step';

const ANY_IDENTIFIER = 'Email, username or phone';

export const Credentials: StepView = ({ data, values, errors }) => {
  const { offers, passkeyRequest, providers = [] } = data;
  return (
    <Step
      title={`Sign in to ${useBrand().name}`}
      submit="Sign in"
      after={
        <div className="-mt-2 grid grid-cols-1 gap-2 empty:hidden">
          {providers.map(({ value, label }) => (
            <SubmitButton key={value} look="wide" name="provider" value={value} formNoValidate>
              Continue with {label}
            </SubmitButton>
          ))}
          {offers?.magicLink && (
            <SubmitButton name="do" value="magic-link" icon={<Mail />} formNoValidate>
              Send me a sign-in link
            </SubmitButton>
          )}
          {passkeyRequest && (
            <PasskeyButton data={data} action="passkey" autofills>
              Use a passkey
            </PasskeyButton>
          )}
        </div>
      }
      others={
        <>
          {offers?.recovery && <FlowLink path={PATHS.recover}>Forgot your password?</FlowLink>}
          {offers?.signup && <FlowLink path={PATHS.signUp}>Create an account</FlowLink>}
        </>
      }
    >
      <IdentifierField
        label={ANY_IDENTIFIER}
        name="identifier"
        autoComplete={passkeyRequest ? 'username webauthn' : 'username'}
        defaultValue={values.identifier}
        error={errors.identifier}
        autoFocus
      />
      <PasswordField
        label="Password"
        name="password"
        autoComplete="current-password"
        error={errors.password}
        required
      />
    </Step>
  );
};

export const Email: StepView = ({ data, values, errors }) => (
  <Step
    title="Create your account"
    description="We will send a code to confirm your email."
    submit="Continue"
    others={<FlowLink path={PATHS.signIn}>I already have an account</FlowLink>}
  >
    <IdentifierField
      name="email"
      autoComplete="email"
      defaultValue={values.email}
      error={errors.email}
      autoFocus
    />
    {data.asksUsername && (
      <IdentifierField
        label="Username"
        name="username"
        inputMode="text"
        defaultValue={values.username}
        error={errors.username}
      />
    )}
    <SignupFields {...{ data, values, errors }} />
  </Step>
);

export const MoreAboutYou: StepView = (form) => (
  <Step
    title="A few more details"
    description={
      <>
        They are for your new account, <Strong>{form.data.email}</Strong>.
      </>
    }
    submit="Continue"
  >
    <SignupFields {...form} />
  </Step>
);

export const Identifier: StepView = ({ values, errors }) => (
  <Step
    title="Reset your password"
    description="We will send you a code and a link."
    submit="Continue"
    others={<FlowLink path={PATHS.signIn}>Back to sign in</FlowLink>}
  >
    <IdentifierField
      label={ANY_IDENTIFIER}
      name="identifier"
      defaultValue={values.identifier}
      error={errors.identifier}
      autoFocus
    />
  </Step>
);

export const Invitation: StepView = ({ data: { invitation, email } }) => (
  <Step
    title={`Join ${invitation?.tenant}`}
    description={
      <>
        {invitation?.inviter} has invited <Strong>{email}</Strong>
        {invitation?.roles.length
          ? ` as ${new Intl.ListFormat('en-GB').format(invitation.roles)}`
          : ''}
        .
      </>
    }
    submit="Accept invitation"
  />
);

export const Operator: StepView = ({ values, errors }) => (
  <Step
    title="Create the first operator"
    description="This account runs the platform and every workspace."
    submit="Continue"
  >
    <TextField
      label="Name"
      name="name"
      autoComplete="name"
      defaultValue={values.name}
      error={errors.name}
      required
      autoFocus
    />
    <IdentifierField
      name="email"
      hint="Check it carefully. We send no code to confirm it, and whoever reads this inbox can reset the operator’s password."
      defaultValue={values.email}
      error={errors.email}
    />
  </Step>
);

/** To another flow's page, keeping where the user was going. */
function FlowLink({ path, children }: { path: string; children: ReactNode }): ReactNode {
  const { next } = useContext(StepContext).hidden;
  return (
    <ButtonLink look="text" href={withQuery(path, { next })}>
      {children}
    </ButtonLink>
  );
}
