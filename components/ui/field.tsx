'use client';

import { Eye, EyeOff } from 'lucide-react';
import { type ComponentProps, type ReactNode, useId, useState } from 'react';
import type { Choice } from '@/lib/form-fields';
import { Button } from './button';

type Labelled = { label: string; hint?: string; error?: string };

type ControlProps = Pick<
  ComponentProps<'input'>,
  'id' | 'className' | 'aria-invalid' | 'aria-describedby'
>;

// 16 px on phones, where anything smaller makes the browser zoom in.
export const CONTROL =
  'block w-full rounded-lg border border-edge bg-surface px-3 py-2 text-base shadow-xs file:mr-3 file:cursor-pointer file:font-medium file:text-accent focus-visible:-outline-offset-1 aria-invalid:border-danger aria-invalid:outline-danger sm:text-sm';

export function TextField({
  label,
  hint,
  error,
  ...input
}: Labelled & ComponentProps<'input'>): ReactNode {
  return (
    <Field label={label} hint={hint} error={error}>
      {(control) => <input {...control} {...input} />}
    </Field>
  );
}

export function TextArea({
  label,
  hint,
  error,
  ...area
}: Labelled & ComponentProps<'textarea'>): ReactNode {
  return (
    <Field label={label} hint={hint} error={error}>
      {(control) => <textarea {...control} {...area} />}
    </Field>
  );
}

export function SelectField({
  label,
  hint,
  error,
  choices,
  ...select
}: Labelled & ComponentProps<'select'> & { choices: readonly Choice[] }): ReactNode {
  return (
    <Field label={label} hint={hint} error={error}>
      {(control) => (
        // React does not pass a new default on to a select that is already there.
        <select key={String(select.defaultValue)} {...control} {...select}>
          {choices.map(({ value, label: text }) => (
            <option key={value} value={value}>
              {text}
            </option>
          ))}
        </select>
      )}
    </Field>
  );
}

export function PasswordField({
  label,
  hint,
  error,
  ...input
}: Labelled & ComponentProps<'input'>): ReactNode {
  const [isShown, setShown] = useState(false);
  return (
    <Field label={label} hint={hint} error={error}>
      {(control) => (
        <div className="relative [&>input]:pr-10">
          <input {...control} {...input} type={isShown ? 'text' : 'password'} spellCheck={false} />
          <div className="absolute inset-y-0 right-1 flex items-center noscript:hidden">
            <Button look="icon" onClick={() => setShown(!isShown)}>
              {isShown ? <EyeOff /> : <Eye />}
              <span className="sr-only">{isShown ? 'Hide' : 'Show'} password</span>
            </Button>
          </div>
        </div>
      )}
    </Field>
  );
}

export function Field({
  label,
  hint,
  error,
  children,
}: Labelled & { children: (control: ControlProps) => ReactNode }): ReactNode {
  const id = useId();
  const note = error ?? hint;
  return (
    <div className="grid grid-cols-1 content-start gap-1.5">
      <label htmlFor={id} className="font-medium">
        {label}
      </label>
      {children({
        id,
        className: CONTROL,
        'aria-invalid': error ? true : undefined,
        'aria-describedby': note && `${id}-note`,
      })}
      {note && (
        <p
          id={`${id}-note`}
          role={error && 'alert'}
          className={`text-xs ${error ? 'text-danger' : 'text-muted'}`}
        >
          {note}
        </p>
      )}
    </div>
  );
}
