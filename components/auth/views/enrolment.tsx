import { Download } from 'lucide-react';
import { Button } from '../../ui/button';
import { TextField } from '../../ui/field';
import { CodeField, Options } from '../inputs';
import { PasskeyButton } from '../passkey-button';
import { OtherAction, Step, type StepView, Strong } from '../step';

const anotherWay = <OtherAction name="another-way">Choose another way</OtherAction>;

export const EnrolMfa: StepView = ({ data, errors }) => (
  <Step
    title="Set up two-step verification"
    description="Your account needs a second step at sign-in. Choose one."
  >
    <Options options={data.options} error={errors.choice} />
  </Step>
);

export const ManageMfa: StepView = ({ data, errors }) => (
  <Step title="Two-step verification" description="Choose what to do.">
    <Options options={data.options} error={errors.choice} />
  </Step>
);

export const EnrolTotp: StepView = ({ data: { totp, email }, values, errors }) => (
  <Step
    title="Set up an authenticator app"
    description={
      <>
        It is for <Strong>{email}</Strong>. Scan this with the app, then enter the code that it
        shows.
      </>
    }
    submit="Confirm"
    others={anotherWay}
  >
    {totp && (
      <div className="grid justify-items-center gap-3">
        {/* Black on white in either theme: some scanners cannot read the reverse. */}
        <svg
          role="img"
          aria-label="QR code"
          viewBox={`0 0 ${totp.qr.size} ${totp.qr.size}`}
          shapeRendering="crispEdges"
          className="size-48 rounded-lg border bg-[#fff]"
        >
          <path d={totp.qr.path} />
        </svg>
        <p className="text-center text-muted text-xs">
          Or type this key:
          <code className="mt-1 block select-all text-ink text-xs">
            {totp.key.replace(/.{4}(?!$)/g, '$& ')}
          </code>
        </p>
      </div>
    )}
    <CodeField defaultValue={values.code} error={errors.code} autoFocus={false} />
  </Step>
);

export const EnrolPasskey: StepView = ({ data, values, errors }) => (
  <Step
    title="Add a passkey"
    description={
      <>
        Sign in as <Strong>{data.email}</Strong> with your fingerprint, face, PIN or a security key.
      </>
    }
    others={anotherWay}
  >
    <TextField
      label="Name"
      name="name"
      hint="Optional. It helps you tell your passkeys apart."
      autoComplete="off"
      defaultValue={values.name}
      error={errors.name}
    />
    <PasskeyButton data={data} action="submit" look="primary">
      Create passkey
    </PasskeyButton>
  </Step>
);

export const BackupCodes: StepView = ({ data: { backupCodes = [], email } }) => (
  <Step
    title="Save your backup codes"
    description={
      <>
        Each signs in <Strong>{email}</Strong> once, if you lose your second step. They are shown
        only now.
      </>
    }
    submit="I have saved them"
    isFinal
  >
    <ul
      aria-label="Backup codes"
      className="grid select-all justify-center gap-1 rounded-lg bg-wash py-3 font-mono text-xs sm:text-sm"
    >
      {backupCodes.map((code) => (
        <li key={code}>{code}</li>
      ))}
    </ul>
    <div className="-mb-3 grid noscript:hidden">
      <Button onClick={() => download(backupCodes)}>
        <Download />
        Download
      </Button>
    </div>
  </Step>
);

export const ConfirmFactorChange: StepView = ({ data: { options: [option] = [] } }) =>
  option?.value === 'backup-codes' ? (
    <Step
      title="Make new backup codes?"
      description="The ones that you have now will stop working."
      submit="Make new codes"
    />
  ) : (
    <Step
      title="Remove this second step?"
      description={
        <>
          <Strong>
            {[option?.label.replace('Remove: ', ''), option?.detail].filter(Boolean).join(', ')}
          </Strong>{' '}
          will no longer get you in.
        </>
      }
      submit="Remove"
      isDangerous
    />
  );

function download(codes: string[]): void {
  const href = `data:text/plain,${encodeURIComponent(`${codes.join('\n')}\n`)}`;
  Object.assign(document.createElement('a'), { href, download: 'backup-codes.txt' }).click();
}
