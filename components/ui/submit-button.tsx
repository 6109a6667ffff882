'use client';

import { LoaderCircle } from 'lucide-react';
import type { ReactNode } from 'react';
import { useFormStatus } from 'react-dom';
import { Button, type ButtonProps } from './button';

/** Ignores clicks while its form is being sent. `disabled` would also drop the keyboard's focus. */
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
      onClick={pending ? (event) => event.preventDefault() : onClick}
      {...props}
    >
      {wasPressed ? <LoaderCircle className="animate-spin" /> : icon}
      {children}
    </Button>
  );
}
