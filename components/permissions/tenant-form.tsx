'use client';

import { type ReactNode, useEffect } from 'react';
import type { ActionFailure } from '@/lib/forms';
import { ActionForm, type ActionFormProps } from '../ui/action-form';
import { usePermissions, useTenant } from './provider';

/** The form for a `tenantAction`. After a refusal it keeps what was typed and refreshes the gates. */
export function TenantForm({ hidden, children, ...form }: ActionFormProps): ReactNode {
  return (
    <ActionForm {...form} hidden={{ ...hidden, tenant: useTenant() }}>
      {(failure, result) => (
        <>
          <RefreshGates after={failure} />
          {children(failure, result)}
        </>
      )}
    </ActionForm>
  );
}

function RefreshGates({ after }: { after: ActionFailure | undefined }): ReactNode {
  const { refresh } = usePermissions();
  useEffect(() => {
    if (after && [401, 403, 404].includes(after.status)) void refresh();
  }, [after, refresh]);
  return null;
}
