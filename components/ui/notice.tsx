import { CircleCheck } from 'lucide-react';
import type { ReactNode } from 'react';

/** Says that something worked. Renders nothing without a message. */
export function Notice({ message }: { message: string | undefined }): ReactNode {
  if (!message) return null;
  return (
    <p
      role="status"
      className="wrap-anywhere flex gap-2 rounded-lg bg-accent-wash px-3 py-2.5 text-accent"
    >
      <CircleCheck className="mt-0.5 size-4 shrink-0" />
      {message}
    </p>
  );
}
