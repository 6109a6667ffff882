import Form from 'next/form';
import type { ComponentProps, ReactNode } from 'react';
import { SelectField, TextField } from './field';
import { SubmitButton } from './submit-button';

type Props = { path: string; submitLabel?: string; children: ReactNode };

/** A form whose answers go into the address, so that a view can be shared. */
export function Filters({ path, submitLabel = 'Search', children }: Props): ReactNode {
  return (
    <search>
      <Form
        action={path}
        prefetch={false}
        className="flex flex-wrap items-end gap-3 *:[div]:min-w-0 *:[div]:flex-1 *:[div]:basis-36"
      >
        {children}
        <SubmitButton>{submitLabel}</SubmitButton>
      </Form>
    </search>
  );
}

export function SearchField({
  label,
  value,
}: {
  label: string;
  value: string | undefined;
}): ReactNode {
  return (
    <TextField
      key={value}
      label={label}
      name="search"
      type="search"
      autoComplete="off"
      maxLength={200}
      defaultValue={value}
    />
  );
}

/** With a first choice that filters nothing. */
export function FilterField({
  any,
  choices,
  ...field
}: ComponentProps<typeof SelectField> & { any: string }): ReactNode {
  return <SelectField {...field} choices={[{ value: '', label: any }, ...choices]} />;
}
