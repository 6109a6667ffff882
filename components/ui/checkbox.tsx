import type { ComponentProps, ReactNode } from 'react';

/** Its children are its label. */
export function Checkbox({
  children,
  ...input
}: Omit<ComponentProps<'input'>, 'type' | 'className'>): ReactNode {
  return (
    <label className="flex gap-2.5 has-disabled:text-muted">
      <input type="checkbox" className="mt-0.5 size-4 shrink-0 accent-accent" {...input} />
      <span className="wrap-anywhere min-w-0">{children}</span>
    </label>
  );
}
