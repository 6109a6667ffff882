import type { ReactNode } from 'react';
import type { StepViewProps } from '@/lib/auth/flow';
import type { SignupControl } from '@/lib/auth/signup-fields';
import { Alert } from '../ui/alert';
import { Checkbox } from '../ui/checkbox';
import { SelectField, TextArea, TextField } from '../ui/field';

/** What the product asks of a new account, beside its address and password. */
export function SignupFields({ data: { fields = [] }, values, errors }: StepViewProps): ReactNode {
  return fields.map((field) => (
    <Control key={field.name} field={field} typed={values[field.name]} error={errors[field.name]} />
  ));
}

type Props = { field: SignupControl; typed: string | undefined; error: string | undefined };

function Control({ field: { choices, rows, type, ...field }, typed, error }: Props): ReactNode {
  if (type === 'checkbox') {
    const { name, label, hint, required } = field;
    return (
      <div className="grid gap-2">
        <Checkbox
          {...{ name, required }}
          defaultChecked={Boolean(typed)}
          aria-invalid={error ? true : undefined}
        >
          {label}
          {hint && <span className="block text-muted">{hint}</span>}
        </Checkbox>
        <Alert message={error} />
      </div>
    );
  }
  const control = { ...field, defaultValue: typed, error };
  if (rows) return <TextArea {...control} rows={rows} />;
  if (!choices)
    return <TextField {...control} type={type} step={type === 'number' ? 'any' : undefined} />;
  // Or the first choice would be made for the user.
  const blank = choices.some(({ value }) => value === '') ? [] : [{ value: '', label: 'Choose…' }];
  return <SelectField {...control} choices={[...blank, ...choices]} />;
}
