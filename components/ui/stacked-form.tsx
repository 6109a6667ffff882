'use client';

import type { ReactNode } from 'react';
import type { FormField } from '@/lib/form-fields';
import { ActionForm, type ActionFormProps } from './action-form';
import { Alert } from './alert';
import { FormControl } from './form-control';
import { Notice } from './notice';
import { SubmitButton } from './submit-button';

type Props = Pick<ActionFormProps, 'action' | 'hidden' | 'version'> & {
  fields: readonly FormField[];
  submitLabel: string;
};

/** Fields one under another. The action's `done` is shown under them. */
export function StackedForm({ fields, submitLabel, ...form }: Props): ReactNode {
  return (
    <ActionForm {...form} saved={fields} className="grid grid-cols-1 gap-5">
      {(failure, result) => (
        <>
          {fields.map((field) => (
            <FormControl key={field.name} field={field} failure={failure} />
          ))}
          <Alert
            message={
              fields.some(({ name }) => failure?.errors?.[name]) ? undefined : failure?.message
            }
          />
          <Notice message={result?.done} />
          <div>
            <SubmitButton look="primary">{submitLabel}</SubmitButton>
          </div>
        </>
      )}
    </ActionForm>
  );
}
