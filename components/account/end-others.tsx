'use client';

import type { ReactNode } from 'react';
import type { FormAction } from '@/lib/forms';
import { ActionForm } from '../ui/action-form';
import { Alert } from '../ui/alert';
import { ConfirmButton } from '../ui/confirm';

type Props = { action: FormAction; isOffered: boolean; children: ReactNode };

/** Its children say what other sessions there are. */
export function EndOthers({ action, isOffered, children }: Props): ReactNode {
  return (
    <ActionForm action={action} className="grid grid-cols-1 gap-3">
      {(failure, result) => (
        <>
          <div className="flex flex-wrap items-center justify-between gap-3">
            <p role="status" className="text-muted">
              {result?.done ?? children}
            </p>
            {isOffered && (
              <ConfirmButton
                question="Sign out all other devices?"
                consequence="Each will have to sign in again. This device stays signed in, and API keys keep working."
                confirmLabel="Sign them out"
              >
                Sign out all others
              </ConfirmButton>
            )}
          </div>
          <Alert message={failure?.message} />
        </>
      )}
    </ActionForm>
  );
}
