import { Step, type StepView, Strong } from '../step';

export const LinkProvider: StepView = ({ data: { provider, email } }) => (
  <Step
    title={`Link ${provider}?`}
    description={
      <>
        Whoever can sign in there as <Strong>{email ?? 'the user that you chose'}</Strong> will be
        able to sign in to your account.
      </>
    }
    submit="Link"
  />
);

export const UnlinkProvider: StepView = ({ data: { provider, email } }) => (
  <Step
    title="Unlink this provider?"
    description={
      <>
        <Strong>{[provider, email].filter(Boolean).join(', ')}</Strong> will no longer sign you in.
        Other devices that signed in through it are signed out.
      </>
    }
    submit="Unlink"
    isDangerous
  />
);
