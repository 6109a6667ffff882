'use client';

import type { ReactNode } from 'react';
import type { FormField } from '@/lib/form-fields';
import { ActionForm, type ActionFormProps } from '../ui/action-form';
import { Alert } from '../ui/alert';
import { FormControl } from '../ui/form-control';
import { Notice } from '../ui/notice';
import { SubmitButton } from '../ui/submit-button';
import { Agreement } from './agreement';

type Saved = { issuer: string; clientId: string } | null;

type Props = Pick<ActionFormProps, 'action' | 'version'> & { saved: Saved };

export function IssuerForm({ saved, ...form }: Props): ReactNode {
  return (
    <ActionForm {...form} saved={fieldsOf(saved)} className="grid grid-cols-1 gap-5">
      {(failure, result) => (
        <>
          {fieldsOf(saved).map((field) => (
            <FormControl key={field.name} field={field} failure={failure} />
          ))}
          <Agreement failure={failure} />
          <Alert message={failure?.errors ? undefined : failure?.message} />
          <Notice message={result?.done} />
          <div>
            <SubmitButton look="primary">Save provider</SubmitButton>
          </div>
        </>
      )}
    </ActionForm>
  );
}

function fieldsOf(saved: Saved): FormField[] {
  return [
    {
      name: 'issuer',
      label: 'Issuer',
      hint: 'Such as https://id.example.com.',
      required: true,
      value: saved?.issuer,
    },
    { name: 'clientId', label: 'Client id', required: true, value: saved?.clientId },
    {
      ...{ name: 'clientSecret', label: 'Client secret', type: 'password', required: !saved },
      hint: saved
        ? 'It is kept encrypted. Leave this empty to keep it, unless the issuer or the client changes.'
        : undefined,
    },
  ];
}
