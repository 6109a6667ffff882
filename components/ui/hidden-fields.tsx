import type { ReactNode } from 'react';

/** One that is undefined is not sent. */
export function HiddenFields({
  values,
}: {
  values: Readonly<Record<string, string | undefined>>;
}): ReactNode {
  return Object.entries(values).map(
    ([name, value]) =>
      value !== undefined && <input key={name} type="hidden" name={name} value={value} />,
  );
}
