'use client';

import type { ReactNode } from 'react';
import type { Profile } from '@/lib/auth/user';
import type { FormAction } from '@/lib/forms';
import { ActionForm } from '../ui/action-form';
import { Alert } from '../ui/alert';
import { TextField } from '../ui/field';
import { SubmitButton } from '../ui/submit-button';

export function ProfileForm({
  action,
  profile,
  version,
}: {
  action: FormAction;
  profile: Pick<Profile, 'name' | 'username'>;
  version?: string;
}): ReactNode {
  const saved = [
    { name: 'name', label: 'Name', value: profile.name },
    { name: 'username', label: 'Username', value: profile.username ?? '' },
  ];
  return (
    <ActionForm {...{ action, version, saved }} className="grid grid-cols-1 gap-5">
      {(failure, result) => (
        <>
          <Alert message={failure?.errors ? undefined : failure?.message} />
          <div className="grid grid-cols-1 gap-5 sm:grid-cols-2">
            <TextField
              label="Name"
              name="name"
              autoComplete="name"
              defaultValue={failure?.values.name ?? profile.name}
              error={failure?.errors?.name}
              required
            />
            <TextField
              label="Username"
              name="username"
              hint="Optional. You can sign in with it."
              autoComplete="username"
              autoCapitalize="none"
              spellCheck={false}
              defaultValue={failure?.values.username ?? profile.username ?? ''}
              error={failure?.errors?.username}
            />
          </div>
          <div className="flex items-center gap-3">
            <SubmitButton look="primary">Save</SubmitButton>
            <p role="status" className="text-muted">
              {result?.done}
            </p>
          </div>
        </>
      )}
    </ActionForm>
  );
}
