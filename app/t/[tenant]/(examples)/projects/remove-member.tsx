'use client';

import { X } from 'lucide-react';
import type { ReactNode } from 'react';
import { ActionForm, Alert, Can, SubmitButton } from '@/gatehouse/react';
import { actOnMember } from './actions';

export function RemoveMember({ id, name }: { id: string; name: string }): ReactNode {
  return (
    <ActionForm action={actOnMember} hidden={{ id }} className="contents">
      {(failure) => (
        <>
          <Can action="delete" resource="projectMember" resourceId={id}>
            <SubmitButton
              look="icon"
              name="intent"
              value="delete"
              icon={<X />}
              aria-label={`Remove ${name}`}
            />
          </Can>
          <div className="w-full empty:hidden">
            <Alert message={failure?.message} />
          </div>
        </>
      )}
    </ActionForm>
  );
}
