'use client';

import type { ReactNode } from 'react';
import { TenantForm } from '@/components/permissions/tenant-form';
import { Alert } from '@/components/ui/alert';
import { ButtonLink } from '@/components/ui/button';
import { Card } from '@/components/ui/card';
import { TextArea, TextField } from '@/components/ui/field';
import { SubmitButton } from '@/components/ui/submit-button';
import type { FormAction } from '@/lib/forms';

type Props = {
  action: FormAction;
  saved?: { id: string; title: string; content: string; updatedAt: string };
  submitLabel: string;
  cancelHref: string;
};

export function DocumentForm({ action, saved, submitLabel, cancelHref }: Props): ReactNode {
  return (
    <Card>
      <TenantForm
        action={action}
        hidden={saved && { id: saved.id, updatedAt: saved.updatedAt }}
        className="grid grid-cols-1 gap-5"
      >
        {(failure) => (
          <>
            <TextField
              label="Title"
              name="title"
              defaultValue={(failure?.values ?? saved)?.title}
              error={failure?.errors?.title}
              autoComplete="off"
              required
              autoFocus
            />
            <TextArea
              label="Content"
              name="content"
              defaultValue={(failure?.values ?? saved)?.content}
              error={failure?.errors?.content}
              rows={12}
            />
            <Alert message={failure?.errors ? undefined : failure?.message} />
            <div className="flex justify-end gap-2">
              <ButtonLink href={cancelHref}>Cancel</ButtonLink>
              <SubmitButton look="primary">{submitLabel}</SubmitButton>
            </div>
          </>
        )}
      </TenantForm>
    </Card>
  );
}
