'use client';

import type { ReactNode } from 'react';
import type { FormField } from '@/lib/form-fields';
import type { ActionFormProps } from './action-form';
import { ActionForm } from './action-form';
import { Alert } from './alert';
import type { ButtonProps } from './button';
import { FormControl } from './form-control';
import { Notice } from './notice';
import { SubmitButton } from './submit-button';

type Props = Pick<ActionFormProps, 'action' | 'hidden' | 'version'> & {
  fields: readonly FormField[];
  submitLabel: string;
  look?: ButtonProps['look'];
};

/** A few fields and their button in one row. The action's `done` is shown under them. */
export function QuickForm({ fields, submitLabel, look, ...form }: Props): ReactNode {
  return (
    <ActionForm {...form} saved={fields} className="flex flex-wrap items-start gap-3">
      {(failure, result) => (
        <>
          {fields.map((field) => (
            <div key={field.name} className="min-w-0 flex-1 basis-full sm:basis-48">
              <FormControl field={field} failure={failure} />
            </div>
          ))}
          <div className="sm:pt-7">
            <SubmitButton look={look}>{submitLabel}</SubmitButton>
          </div>
          <div className="w-full empty:hidden">
            <Alert
              message={
                fields.some(({ name }) => failure?.errors?.[name]) ? undefined : failure?.message
              }
            />
            <Notice message={result?.done} />
          </div>
        </>
      )}
    </ActionForm>
  );
}
