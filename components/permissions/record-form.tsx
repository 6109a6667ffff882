'use client';

import { type ReactNode, useState } from 'react';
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
  const [first] = useState(fields);
  // A new render after a refusal may offer fewer fields, and must not take typed text with it.
  const withdrawn = first.filter(({ name }) => !fields.some((field) => field.name === name));
  return (
    <Card>
      <TenantForm action={action} hidden={hidden} className="grid grid-cols-1 gap-5">
        {(failure) => {
          const shown = [
            ...fields,
            ...withdrawn.filter(({ name }) => failure?.values[name] !== undefined),
          ];
          return (
            <>
              {shown.map((field, index) => (
                <Control
                  key={field.name}
                  field={field}
                  failure={failure}
                  autoFocus={index === 0 && Boolean(cancelHref)}
                />
              ))}
              <Alert
                message={
                  shown.some(({ name }) => failure?.errors?.[name]) ? undefined : failure?.message
                }
              />
              <div className="flex justify-end gap-2">
                {cancelHref && <ButtonLink href={cancelHref}>Cancel</ButtonLink>}
                <SubmitButton look="primary">{submitLabel}</SubmitButton>
              </div>
            </>
          );
        }}
      </TenantForm>
    </Card>
  );
}

type ControlProps = { field: FormField; failure: ActionFailure | undefined; autoFocus: boolean };

/** What a control shows and what it was must change together, or old text would count as an edit. */
function Control({ field, ...rest }: ControlProps): ReactNode {
  const was = rest.failure?.values[WAS + field.name] ?? field.was;
  return (
    <>
      <Input key={was} field={field} {...rest} />
      {was !== undefined && <input type="hidden" name={WAS + field.name} value={was} />}
    </>
  );
}

function Input({
  field: { value, choices, rows, type, was, ...field },
  failure,
  autoFocus,
}: ControlProps): ReactNode {
  const defaultValue = failure?.values[field.name] ?? value;
  const control = { ...field, defaultValue, autoFocus, error: failure?.errors?.[field.name] };
  if (rows) return <TextArea {...control} rows={rows} />;
  if (!choices) return <TextField {...control} type={type} autoComplete="off" />;

  // A list that lacked the present value would change it on saving.
  const isListed = !was || choices.some((choice) => choice.value === was);
  return (
    <SelectField
      {...control}
      choices={isListed ? choices : [{ value: was, label: 'Leave as it is' }, ...choices]}
    />
  );
}
