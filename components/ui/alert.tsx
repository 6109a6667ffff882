import { CircleAlert } from 'lucide-react';
import type { ReactNode } from 'react';

/** Renders nothing without a message. */
export function Alert({ message }: { message: string | undefined }): ReactNode {
  if (!message) return null;
  return (
    <p
      role="alert"
      className="wrap-anywhere flex gap-2 rounded-lg bg-danger-wash px-3 py-2.5 text-danger"
    >
      <CircleAlert className="mt-0.5 size-4 shrink-0" />
      {message}
    </p>
  );
}
