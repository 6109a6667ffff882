import type { ComponentProps, ReactNode } from 'react';
import type { Option } from '@/lib/auth/flow';
import { Alert } from '../ui/alert';
import { TextField } from '../ui/field';
import { SubmitButton } from '../ui/submit-button';

type TextProps = Partial<ComponentProps<typeof TextField>>;

/** Not `type="email"`: the browser would refuse or rewrite addresses that the server normalises. */
export function IdentifierField(props: TextProps): ReactNode {
  return (
    <TextField
      label="Email"
      inputMode="email"
      autoComplete="username"
      autoCapitalize="none"
      spellCheck={false}
      required
      {...props}
    />
  );
}

export function CodeField(props: TextProps): ReactNode {
  return (
    <TextField
      label="Code"
      name="code"
      inputMode="numeric"
      autoComplete="one-time-code"
      spellCheck={false}
      required
      autoFocus
      {...props}
    />
  );
}

/** Tells a password manager whose password the form holds. */
export function KnownUser({ email }: { email: string | undefined }): ReactNode {
  return <input hidden readOnly autoComplete="username" value={email ?? ''} />;
}

/** One button for each, which sends the form. */
export function Options({
  options = [],
  error,
}: {
  options?: (Omit<Option, 'detail'> & { detail?: ReactNode })[];
  error?: string;
}): ReactNode {
  return (
    <div className="grid grid-cols-1 gap-2">
      <Alert message={error} />
      {options.map(({ value, label, detail }) => (
        <SubmitButton key={value} look="option" name="picked" value={value}>
          <span className="wrap-anywhere min-w-0">
            {label}
            {detail && <span className="block font-normal text-muted text-xs"> {detail}</span>}
          </span>
        </SubmitButton>
      ))}
    </div>
  );
}
