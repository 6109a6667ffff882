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
  ...button
}: Omit<ButtonProps, 'hidden'> & Pick<ActionFormProps, 'action' | 'hidden'>): ReactNode {
  return (
    <ActionForm action={action} hidden={hidden} className="grid justify-items-end gap-2">
      {(failure) => (
        <>
          <SubmitButton {...button} />
          <Alert message={failure?.message} />
        </>
      )}
    </ActionForm>
  );
}
