'use client';

import { CircleAlert } from 'lucide-react';
import { type ReactNode, use } from 'react';
import { Refusing, WayOn } from './way-on';

/** Renders nothing without a message. A form's refusal comes with its way on, where there is one. */
export function Alert({ message }: { message: string | undefined }): ReactNode {
  const refused = use(Refusing);
  if (!message) return null;
  return (
    <div className="grid grid-cols-1 gap-2">
      <p
        role="alert"
        className="wrap-anywhere flex gap-2 rounded-lg bg-danger-wash px-3 py-2.5 text-danger"
      >
        <CircleAlert className="mt-0.5 size-4 shrink-0" />
        {message}
      </p>
      {refused?.message === message && <WayOn {...refused} />}
    </div>
  );
}
