import { Alert } from '../../ui/alert';
import { Checkbox } from '../../ui/checkbox';
import { TextField } from '../../ui/field';
import { TimeAgo } from '../../ui/time-ago';
import { IdentifierField, Options } from '../inputs';
import { OtherAction, Step, type StepView, Strong } from '../step';

const ADDRESS_TITLES: Partial<Record<string, string>> = {
  'new-email': 'Change your email',
  'enrol-email': 'Get codes by email',
  'enrol-sms': 'Get codes by text message',
  'required-phone': 'Your account needs a phone number',
};

export const Address: StepView = ({
  data: { channel, disclosure, reason = '' },
  values,
  errors,
}) => {
  const field = {
    name: 'address',
    defaultValue: values.address,
    error: errors.address,
    autoFocus: true,
  };
  return (
    <Step
      title={ADDRESS_TITLES[reason] ?? 'Set your phone number'}
      description="We will send a code to confirm it."
      submit="Send code"
      others={
        reason.startsWith('enrol-') && (
          <OtherAction name="another-way">Choose another way</OtherAction>
        )
      }
    >
      {channel === 'sms' ? (
        <TextField
          {...field}
          label="Phone number"
          type="tel"
          autoComplete="tel"
          placeholder="+1 202 555 0100"
          required
        />
      ) : (
        <IdentifierField {...field} autoComplete="email" />
      )}
      <p className="-mt-2 text-muted text-xs">{disclosure}</p>
    </Step>
  );
};

export const Consent: StepView = ({ data: { consents = [] }, errors }) => (
  <Step title="Before you go on" submit="Continue">
    <Alert message={errors.consents} />
    <div className="grid grid-cols-1 gap-3">
      {consents.map(({ id, text, url, isRequired }) => (
        <Checkbox key={id} name="consents[]" value={id} required={isRequired}>
          {text} {!isRequired && <span className="text-muted">(optional) </span>}
          {url && (
            <a
              href={url}
              target="_blank"
              rel="noreferrer"
              className="rounded-sm text-accent underline"
            >
              Read it
            </a>
          )}
        </Checkbox>
      ))}
    </div>
  </Step>
);

export const SessionLimit: StepView = ({ data: { sessions = [] }, errors }) => {
  const options = sessions.map(({ id, device, address, lastSeenAt }) => ({
    value: id,
    label: `Sign out ${device}`,
    detail: (
      <>
        Last seen <TimeAgo date={new Date(lastSeenAt)} />
        {address && ` · ${address}`}
      </>
    ),
  }));
  const all = options.length > 1 ? [{ value: 'all', label: 'Sign out all of them' }] : [];
  return (
    <Step title="You are signed in on too many devices" description="Sign one out to go on here.">
      <Options options={[...options, ...all]} error={errors.choice} />
    </Step>
  );
};

export const RemovePhone: StepView = () => (
  <Step
    title="Remove your phone number?"
    description="You will no longer be able to sign in or reset your password with it."
    submit="Remove"
    isDangerous
  />
);

export const DeleteAccount: StepView = ({ data: { email, removing = [] }, values, errors }) => (
  <Step
    title="Delete your account?"
    description="This cannot be undone. What you wrote in workspaces that you share stays there."
    submit="Delete my account"
    isDangerous
  >
    {removing.length > 0 && (
      <p className="wrap-anywhere rounded-lg bg-wash px-3 py-2.5 text-muted">
        You are the only member of <Strong>{new Intl.ListFormat('en-GB').format(removing)}</Strong>,
        which will be deleted too, with all data.
      </p>
    )}
    <IdentifierField
      name="email"
      autoComplete="off"
      hint={`To confirm, type ${email}.`}
      defaultValue={values.email}
      error={errors.email}
      autoFocus
    />
  </Step>
);
