'use client';

import { type ReactNode, useEffect } from 'react';
import type { ActionFailure, FormAction } from '@/lib/forms';
import { useFormAction } from '../ui/form-action';
import { usePermissions } from './provider';

type Props = {
  action: FormAction;
  /** Sent along unseen. The server trusts them no more than typed ones. */
  hidden?: Readonly<Record<string, string | undefined>>;
  className?: string;
  children: (failure: ActionFailure | undefined) => ReactNode;
};

/** The form for a `tenantAction`. After a refusal it keeps what was typed and refreshes the gates. */
export function TenantForm({ action, hidden, className, children }: Props): ReactNode {
  const { tenant, refresh } = usePermissions();
  const [{ failure }, submit] = useFormAction(action, {}, (unsent) => ({ failure: unsent }));

  useEffect(() => {
    if (failure && [401, 403, 404].includes(failure.status)) void refresh();
  }, [failure, refresh]);

  return (
    <form action={submit} data-refused={failure && true} className={className}>
      {Object.entries({ ...hidden, tenant }).map(
        ([name, value]) =>
          value !== undefined && <input key={name} type="hidden" name={name} value={value} />,
      )}
      {children(failure)}
    </form>
  );
}
