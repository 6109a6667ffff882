'use client';

import { unstable_rethrow } from 'next/navigation';
import { type ReactNode, useActionState, useEffect, useState } from 'react';
import { type ActionFailure, type ActionState, type FormAction, readFields } from '@/lib/forms';
import { usePermissions } from './provider';

type Props = {
  action: FormAction;
  /** Sent along unseen. The server trusts them no more than typed ones. */
  hidden?: Readonly<Record<string, string>>;
  className?: string;
  children: (failure: ActionFailure | undefined) => ReactNode;
};

/** Under Next's limit of 1 MB for a server action, with room for the encoding. */
const MAX_BYTES = 900_000;

/** The form for a `tenantAction`. After a refusal it keeps what was typed and refreshes the gates. */
export function TenantForm({ action, hidden, className, children }: Props): ReactNode {
  const { tenant, refresh } = usePermissions();
  const [isUnsaved, setUnsaved] = useState(false);
  // The server must render the action itself, for the form to work before hydration.
  const send = typeof window === 'undefined' ? action : keepingInput(action);
  const [{ failure }, submit] = useActionState<ActionState, FormData>(send, {});

  useEffect(() => {
    if (!failure) setUnsaved(false);
    else if ([401, 403, 404].includes(failure.status)) void refresh();
  }, [failure, refresh]);

  return (
    <form
      action={submit}
      onInput={() => setUnsaved(true)}
      data-unsaved={isUnsaved || undefined}
      className={className}
    >
      {Object.entries({ ...hidden, tenant }).map(([name, value]) => (
        <input key={name} type="hidden" name={name} value={value} />
      ))}
      {children(failure)}
    </form>
  );
}

/** An action that throws would replace the page, and the form on it, with an error page. */
function keepingInput(action: FormAction): FormAction {
  return async (_previous, form) => {
    const values = readFields(form);
    if (new Blob(Object.values(values)).size > MAX_BYTES) {
      const message = 'This is more than 900 kB of text. Shorten it and try again.';
      return { failure: { status: 413, message, values } };
    }
    try {
      return await action({}, form);
    } catch (error) {
      unstable_rethrow(error);
      const message = 'The server did not answer. Check your connection and try again.';
      return { failure: { status: 503, message, values } };
    }
  };
}
