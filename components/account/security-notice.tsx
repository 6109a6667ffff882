'use client';

import { ShieldAlert } from 'lucide-react';
import type { ReactNode } from 'react';
import type { FormAction } from '@/lib/forms';
import { ActionForm } from '../ui/action-form';
import { Alert } from '../ui/alert';
import { SubmitButton } from '../ui/submit-button';

/** `next` is where the user was going when they signed in. */
type Props = { action: FormAction; at: string; next: string | undefined; children: ReactNode };

export function SecurityNotice({ action, at, next, children }: Props): ReactNode {
  return (
    <section
      aria-label="Security notice"
      className="flex gap-3 rounded-xl bg-accent-wash p-4 sm:p-5"
    >
      <ShieldAlert className="size-5 shrink-0 text-accent" />
      <ActionForm action={action} hidden={{ at, next }} className="grid justify-items-start gap-3">
        {(failure) => (
          <>
            <div className="max-w-prose">
              <h2 className="font-semibold">Why you were signed out</h2>
              <p className="mt-1">{children}</p>
            </div>
            <Alert message={failure?.message} />
            <SubmitButton look="primary">
              {next === undefined ? 'Dismiss' : 'Continue'}
            </SubmitButton>
          </>
        )}
      </ActionForm>
    </section>
  );
}
