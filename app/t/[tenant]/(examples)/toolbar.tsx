'use client';

import { Archive, ArchiveRestore, Pencil, Send, Trash2 } from 'lucide-react';
import type { ReactNode } from 'react';
import {
  ActionForm,
  Alert,
  ButtonLink,
  ConfirmButton,
  type FormAction,
  SubmitButton,
} from '@/gatehouse/react';

type Props = {
  action: FormAction;
  id: string;
  /** Of the record as the page shows it, so that no button acts on what nobody has seen. */
  version?: string;
  /** What the record is, and what it is called. */
  kind: string;
  name: string;
  /** From `abilitiesOn`. */
  allowed: readonly string[];
  editHref?: string;
};

export function Toolbar({ action, id, version, kind, name, allowed, editHref }: Props): ReactNode {
  const button = (intent: string, label: string, icon: ReactNode): ReactNode =>
    allowed.includes(intent) && (
      <SubmitButton
        look={intent === 'publish' ? 'primary' : 'secondary'}
        name="intent"
        value={intent}
        icon={icon}
      >
        {label}
      </SubmitButton>
    );

  return (
    <ActionForm action={action} hidden={{ id }} version={version} className="contents">
      {(failure) => (
        <>
          <div className="flex flex-wrap gap-2 empty:hidden">
            {allowed.includes('delete') && (
              <ConfirmButton
                name="intent"
                value="delete"
                question={`Delete this ${kind}?`}
                consequence={`“${name}” will be gone for everyone. This cannot be undone.`}
                confirmLabel={`Delete ${kind}`}
              >
                <Trash2 />
                Delete
              </ConfirmButton>
            )}
            {button('archive', 'Archive', <Archive />)}
            {button('restore', 'Restore', <ArchiveRestore />)}
            {editHref && allowed.includes('update') && (
              <ButtonLink href={editHref}>
                <Pencil />
                Edit
              </ButtonLink>
            )}
            {button('publish', 'Publish', <Send />)}
          </div>
          <div className="w-full empty:hidden">
            <Alert message={failure?.message} />
          </div>
        </>
      )}
    </ActionForm>
  );
}
