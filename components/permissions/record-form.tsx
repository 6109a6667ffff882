'use client';

import { type ReactNode, useState } from 'react';
import type { FormField } from '@/lib/form-fields';
import type { FormAction } from '@/lib/forms';
import { ActionForm } from '../ui/action-form';
import { Alert } from '../ui/alert';
import { ButtonLink } from '../ui/button';
import { Card } from '../ui/card';
import { FormControl } from '../ui/form-control';
import { SubmitButton } from '../ui/submit-button';

type Props = {
  action: FormAction;
  /** From `offerFields`, on the server, so that no other field reaches the browser. */
  fields: readonly FormField[];
  hidden?: Readonly<Record<string, string | undefined>>;
  /** For an edit, the model's `versionOf` the record that the fields were offered from. */
  version?: string;
  submitLabel: string;
  /** Without it, the form is one part of its page and does not take the focus. */
  cancelHref?: string;
};

export function RecordForm({ fields, submitLabel, cancelHref, ...form }: Props): ReactNode {
  const [first] = useState(fields);
  // A new render after a refusal may offer fewer fields, and must not take typed text with it.
  const withdrawn = first.filter(({ name }) => !fields.some((field) => field.name === name));
  return (
    <Card>
      <ActionForm {...form} saved={fields} className="grid grid-cols-1 gap-5">
        {(failure) => {
          const shown = [
            ...fields,
            ...withdrawn.filter(({ name }) => failure?.values[name] !== undefined),
          ];
          return (
            <>
              {shown.map((field, index) => (
                <FormControl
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
      </ActionForm>
    </Card>
  );
}
