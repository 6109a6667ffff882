'use client';

import type { ComponentProps, ReactNode } from 'react';
import type { ActionFormProps } from './action-form';
import { ActionForm } from './action-form';
import { Alert } from './alert';
import { ConfirmButton } from './confirm';
import { Notice } from './notice';

type Props = Omit<ComponentProps<typeof ConfirmButton>, 'hidden'> &
  Pick<ActionFormProps, 'action' | 'hidden' | 'version'>;

/** An `ActionButton` that asks first. The action's `done` is shown under it. */
export function ConfirmAction({ action, hidden, version, ...button }: Props): ReactNode {
  return (
    <ActionForm {...{ action, hidden, version }} className="grid justify-items-end gap-2">
      {(failure, result) => (
        <>
          <ConfirmButton {...button} />
          <Alert message={failure?.message} />
          <Notice message={result?.done} />
        </>
      )}
    </ActionForm>
  );
}
