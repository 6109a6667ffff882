'use client';

import type { ReactNode } from 'react';
import { type AppSummary, SCOPES } from '@/lib/auth/oauth';
import { PLATFORM } from '@/lib/console/platform';
import { checkboxField, type FormField } from '@/lib/form-fields';
import type { ActionFailure, FormAction } from '@/lib/forms';
import { ActionForm } from '../ui/action-form';
import { Alert } from '../ui/alert';
import { ButtonLink } from '../ui/button';
import { Checkbox } from '../ui/checkbox';
import { ConfirmButton } from '../ui/confirm';
import { SelectField, TextArea, TextField } from '../ui/field';
import { Notice } from '../ui/notice';
import { Secret } from '../ui/secret';
import { SubmitButton } from '../ui/submit-button';
import { Agreement } from './agreement';

type Props = { action: FormAction; app?: AppSummary };

const KINDS = [
  { value: 'confidential', label: 'On a server, with a secret' },
  { value: 'public', label: 'In a browser or on a device, with no secret' },
];

/** Without an `app` it makes one, and then shows that one's id and secret in its place. */
export function AppForm({ action, app, version }: Props & { version?: string }): ReactNode {
  return (
    <ActionForm
      action={action}
      hidden={{ id: app?.id }}
      version={version}
      saved={app && fieldsOf(app)}
      className="grid grid-cols-1 gap-5"
    >
      {(failure, result) =>
        result?.id ? (
          <Made id={result.id} secret={result.secret} />
        ) : (
          <>
            <Terms app={app} failure={failure} />
            <Agreement failure={failure} />
            <Alert message={failure?.errors ? undefined : failure?.message} />
            <Notice message={result?.done} />
            <div>
              <SubmitButton look="primary">{app ? 'Save app' : 'Create app'}</SubmitButton>
            </div>
          </>
        )
      }
    </ActionForm>
  );
}

export function ReplaceSecret({ action, app }: Required<Props>): ReactNode {
  return (
    <ActionForm action={action} hidden={{ id: app.id }} className="grid grid-cols-1 gap-3">
      {(failure, result) => (
        <>
          <p className="text-muted">
            {result
              ? 'Copy the new secret now. It is shown only this once.'
              : 'Only a hash of it is kept. If it is lost or has leaked, replace it.'}
          </p>
          {result?.secret && (
            <Secret key={result.secret} label="Client secret" value={result.secret} />
          )}
          <Alert message={failure?.message} />
          <div>
            <ConfirmButton
              question="Replace the secret?"
              consequence={`${app.name} cannot sign anyone in until it has the new one.`}
              confirmLabel="Replace secret"
            >
              Replace
            </ConfirmButton>
          </div>
        </>
      )}
    </ActionForm>
  );
}

function Terms({
  app,
  failure,
}: {
  app?: AppSummary;
  failure: ActionFailure | undefined;
}): ReactNode {
  const control = (
    name: string,
    saved?: string,
  ): { name: string; defaultValue?: string; error?: string } => ({
    name,
    defaultValue: failure?.values[name] ?? saved,
    // A list's errors are by item, as in `scopes.2`.
    error: Object.entries(failure?.errors ?? {}).find(([path]) => path.split('.')[0] === name)?.[1],
  });
  return (
    <>
      <TextField
        label="Name"
        hint="Users see it when they are asked to allow the app."
        autoComplete="off"
        required
        {...control('name', app?.name)}
      />
      {!app && <SelectField label="Where it runs" choices={KINDS} {...control('kind')} />}
      <TextArea
        label="Redirect URIs"
        hint="One on each line. A request must match one exactly."
        rows={3}
        {...control('redirectUris', app?.redirectUris.join('\n'))}
      />
      <TextField
        label="Scopes"
        hint={`What it may ask for, with spaces between. ${app ? 'Taking one away disconnects the users who had allowed it.' : 'Add your own for your other services.'}`}
        autoComplete="off"
        {...control('scopes', (app?.scopes ?? Object.keys(SCOPES)).join(' '))}
      />
      {!app?.isPublic && (
        <Checkbox
          name="isResourceServer"
          defaultChecked={failure ? 'isResourceServer' in failure.values : app?.isResourceServer}
        >
          It is an API, and may check other apps’ access tokens with its secret
        </Checkbox>
      )}
    </>
  );
}

function fieldsOf({ name, redirectUris, scopes, isResourceServer }: AppSummary): FormField[] {
  return [
    { name: 'name', label: 'Name', value: name },
    { name: 'redirectUris', label: 'Redirect URIs', value: redirectUris.join('\n') },
    { name: 'scopes', label: 'Scopes', value: scopes.join(' ') },
    checkboxField('isResourceServer', 'It is an API', isResourceServer),
  ];
}

function Made({ id, secret }: { id: string; secret?: string }): ReactNode {
  return (
    <>
      <h2 className="font-semibold text-base">Client id</h2>
      <Secret label="Client id" value={id} />
      {secret && (
        <>
          <div>
            <h2 className="font-semibold text-base">Client secret</h2>
            <p className="mt-1 text-muted">Copy it now. It is shown only this once.</p>
          </div>
          <Secret label="Client secret" value={secret} />
        </>
      )}
      <div>
        <ButtonLink look="primary" href={PLATFORM.apps}>
          Done
        </ButtonLink>
      </div>
    </>
  );
}
