'use client';

import type { ReactNode } from 'react';
import type { ActionFailure, Fields, FormAction } from '@/lib/forms';
import { useFormAction } from './form-action';
import { HiddenFields } from './hidden-fields';

export type ActionFormProps = {
  action: FormAction;
  /** Sent along unseen. The server trusts them no more than typed ones. */
  hidden?: Readonly<Record<string, string | undefined>>;
  className?: string;
  children: (failure: ActionFailure | undefined, result: Fields | undefined) => ReactNode;
};

/** The form for a `userAction`. Its children get the refusal, with what was typed, or the result. */
export function ActionForm({
  action,
  hidden = {},
  className,
  children,
}: ActionFormProps): ReactNode {
  const [{ failure, result }, submit] = useFormAction(action, {}, (unsent) => ({
    failure: unsent,
  }));
  return (
    <form action={submit} data-refused={failure && true} className={className}>
      <HiddenFields values={hidden} />
      {children(failure, result)}
    </form>
  );
}
