'use client';

import { Pencil, Send, Trash2 } from 'lucide-react';
import type { ReactNode } from 'react';
import { Can } from '@/components/permissions/can';
import { TenantForm } from '@/components/permissions/tenant-form';
import { Alert } from '@/components/ui/alert';
import { ButtonLink } from '@/components/ui/button';
import { ConfirmButton } from '@/components/ui/confirm';
import { SubmitButton } from '@/components/ui/submit-button';
import { publishOrDelete } from '../actions';

type Props = { id: string; title: string; isDraft: boolean; href: string };

export function Toolbar({ id, title, isDraft, href }: Props): ReactNode {
  return (
    <TenantForm action={publishOrDelete} hidden={{ id }} className="contents">
      {(failure) => (
        <>
          <div className="flex flex-wrap gap-2 empty:hidden">
            <Can action="delete" resource="document" resourceId={id}>
              <ConfirmButton
                name="intent"
                value="delete"
                question="Delete this document?"
                consequence={`“${title}” will be gone for everyone. This cannot be undone.`}
                confirmLabel="Delete document"
              >
                <Trash2 />
                Delete
              </ConfirmButton>
            </Can>
            <Can action="update" resource="document" resourceId={id}>
              <ButtonLink href={`${href}/edit`}>
                <Pencil />
                Edit
              </ButtonLink>
            </Can>
            {isDraft && (
              <Can action="publish" resource="document" resourceId={id}>
                <SubmitButton look="primary" name="intent" value="publish" icon={<Send />}>
                  Publish
                </SubmitButton>
              </Can>
            )}
          </div>
          <div className="w-full empty:hidden">
            <Alert message={failure?.message} />
          </div>
        </>
      )}
    </TenantForm>
  );
}
