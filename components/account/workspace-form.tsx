'use client';

import type { ReactNode } from 'react';
import type { FormAction } from '@/lib/forms';
import { ActionForm } from '../ui/action-form';
import { Alert } from '../ui/alert';
import { ButtonLink } from '../ui/button';
import { TextField } from '../ui/field';
import { SubmitButton } from '../ui/submit-button';

export function WorkspaceForm({ action }: { action: FormAction }): ReactNode {
  return (
    <ActionForm action={action} className="grid grid-cols-1 gap-5">
      {(failure) => (
        <>
          <header className="mb-1 text-center">
            <h1 className="font-semibold text-xl tracking-tight">Create a workspace</h1>
            <p className="mt-1 text-muted">You will be its admin, and can invite others.</p>
          </header>
          <Alert message={failure?.errors ? undefined : failure?.message} />
          <TextField
            label="Name"
            name="name"
            autoComplete="organization"
            defaultValue={failure?.values.name}
            error={failure?.errors?.name}
            required
            autoFocus
          />
          <SubmitButton look="primary">Create workspace</SubmitButton>
          <ButtonLink look="text" href="/">
            Cancel
          </ButtonLink>
        </>
      )}
    </ActionForm>
  );
}
