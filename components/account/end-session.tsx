'use client';

import type { ReactNode } from 'react';
import type { FormAction } from '@/lib/forms';
import { ActionForm } from '../ui/action-form';
import { Alert } from '../ui/alert';
import { SubmitButton } from '../ui/submit-button';

type Props = { action: FormAction; id: string; device: string; children: ReactNode };

export function EndSession({ action, id, device, children }: Props): ReactNode {
  return (
    <ActionForm action={action} hidden={{ id }} className="grid grid-cols-1 gap-3">
      {(failure) => (
        <>
          <div className="flex items-center gap-3">
            {children}
            <SubmitButton aria-label={`Sign out ${device}`}>Sign out</SubmitButton>
          </div>
          <Alert
            message={failure?.status === 404 ? 'This session has already ended.' : failure?.message}
          />
        </>
      )}
    </ActionForm>
  );
}
