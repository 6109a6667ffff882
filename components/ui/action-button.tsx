'use client';

import type { ReactNode } from 'react';
import { ActionForm, type ActionFormProps } from './action-form';
import { Alert } from './alert';
import type { ButtonProps } from './button';
import { SubmitButton } from './submit-button';

/** A form that is one button, with its refusal under it. */
export function ActionButton({
  action,
  hidden,
  version,
  ...button
}: Omit<ButtonProps, 'hidden'> &
  Pick<ActionFormProps, 'action' | 'hidden' | 'version'>): ReactNode {
  return (
    <ActionForm {...{ action, hidden, version }} className="grid justify-items-end gap-2">
      {(failure) => (
        <>
          <SubmitButton {...button} />
          <Alert message={failure?.message} />
        </>
      )}
    </ActionForm>
  );
}
