'use client';

import { LoaderCircle } from 'lucide-react';
import type { ReactNode } from 'react';
import { useFormStatus } from 'react-dom';
import { Button, type ButtonProps } from './button';

/**
 * Ignores clicks while its form is being sent, and the second of a double click, which would undo a
 * toggle. `disabled` would also drop the keyboard's focus.
 */
export function SubmitButton({
  icon,
  children,
  onClick,
  ...props
}: ButtonProps & { icon?: ReactNode }): ReactNode {
  const { pending, data } = useFormStatus();
  const wasPressed = pending && (!props.name || data.get(props.name) === props.value);
  return (
    <Button
      type="submit"
      aria-disabled={pending || undefined}
      onClick={(event) => (pending || event.detail > 1 ? event.preventDefault() : onClick?.(event))}
      {...props}
    >
      {wasPressed ? <LoaderCircle className="animate-spin" /> : icon}
      {children}
    </Button>
  );
}
