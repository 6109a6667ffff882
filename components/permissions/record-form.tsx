'use client';

import type { ReactNode } from 'react';
import { type FormField, WAS } from '@/lib/form-fields';
import type { ActionFailure, FormAction } from '@/lib/forms';
import { Alert } from '../ui/alert';
import { ButtonLink } from '../ui/button';
import { Card } from '../ui/card';
import { SelectField, TextArea, TextField } from '../ui/field';
import { SubmitButton } from '../ui/submit-button';
import { TenantForm } from './tenant-form';

type Props = {
  action: FormAction;
  /** From `offerFields`, on the server, so that no other field reaches the browser. */
  fields: readonly FormField[];
  hidden?: Readonly<Record<string, string | undefined>>;
  submitLabel: string;
  /** Without it, the form is one part of its page and does not take the focus. */
  cancelHref?: string;
};

export function RecordForm({ action, fields, hidden, submitLabel, cancelHref }: Props): ReactNode {
  return (
    <Card>
      <TenantForm action={action} hidden={hidden} className="grid grid-cols-1 gap-5">
        {(failure) => (
          <>
            {fields.map((field, index) => (
              <Control
                key={field.name}
                field={field}
                failure={failure}
                autoFocus={index === 0 && Boolean(cancelHref)}
              />
            ))}
            {fields.map(
              ({ name, was }) =>
                was !== undefined && (
                  // After a refusal the controls show what was sent, so this must too.
                  <input
                    key={name}
                    type="hidden"
                    name={WAS + name}
                    value={failure?.values[WAS + name] ?? was}
                  />
                ),
            )}
            <Alert
              message={
                fields.some(({ name }) => failure?.errors?.[name]) ? undefined : failure?.message
              }
            />
            <div className="flex justify-end gap-2">
              {cancelHref && <ButtonLink href={cancelHref}>Cancel</ButtonLink>}
              <SubmitButton look="primary">{submitLabel}</SubmitButton>
            </div>
          </>
        )}
      </TenantForm>
    </Card>
  );
}

type ControlProps = { field: FormField; failure: ActionFailure | undefined; autoFocus: boolean };

function Control({
  field: { value, choices, rows, type, was: _was, ...field },
  failure,
  autoFocus,
}: ControlProps): ReactNode {
  const defaultValue = failure?.values[field.name] ?? value;
  const control = { ...field, defaultValue, autoFocus, error: failure?.errors?.[field.name] };
  if (rows) return <TextArea {...control} rows={rows} />;
  if (!choices) return <TextField {...control} type={type} autoComplete="off" />;

  // A list that lacked the present value would change it on saving.
  const isListed = !value || choices.some((choice) => choice.value === value);
  return (
    <SelectField
      {...control}
      choices={isListed ? choices : [{ value, label: 'Leave as it is' }, ...choices]}
    />
  );
}
