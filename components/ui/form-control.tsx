'use client';

import { createContext, type ReactNode, use } from 'react';
import type { FormField } from '@/lib/form-fields';
import { WAS } from '@/lib/form-fields';
import type { ActionFailure } from '@/lib/forms';
import { SelectField, TextArea, TextField } from './field';

type ControlProps = { field: FormField; failure: ActionFailure | undefined; autoFocus?: boolean };

/** A form with a version keeps what its controls were by itself. */
export const IsVersioned = createContext(false);

/** What a control shows and what it was must change together, or old text would count as an edit. */
export function FormControl({ field, ...rest }: ControlProps): ReactNode {
  if (use(IsVersioned)) return <Input field={field} {...rest} />;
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
  // Without it a browser takes only whole numbers.
  const step = type === 'number' ? 'any' : undefined;
  if (!choices) return <TextField {...control} {...{ type, step }} autoComplete="off" />;

  // A list that lacked the present value would change it on saving.
  const isListed = !was || choices.some((choice) => choice.value === was);
  return (
    <SelectField
      {...control}
      choices={isListed ? choices : [{ value: was, label: 'Leave as it is' }, ...choices]}
    />
  );
}
