'use client';

import { createContext, type ReactNode, use, useEffect, useMemo, useRef } from 'react';
import type { FormField } from '@/lib/form-fields';
import {
  type ActionFailure,
  type Fields,
  type FormAction,
  isConflict,
  newIdempotencyKey,
  SENT_ALONG,
} from '@/lib/forms';
import { useFormAction } from './form-action';
import { IsVersioned } from './form-control';
import { HiddenFields } from './hidden-fields';
import { PageCaller } from './made-for';
import { useVersion } from './use-version';
import { Refusing } from './way-on';

export type ActionFormProps = {
  action: FormAction;
  /** Sent along unseen. The server trusts them no more than typed ones. */
  hidden?: Readonly<Record<string, string | undefined>>;
  /** Of what the form edits or acts on, as the page shows it. The action gets it as `seen`. */
  version?: string;
  /** With a `version`, the controls and their saved values, so that a conflict can be merged. */
  saved?: readonly FormField[];
  className?: string;
  children: (failure: ActionFailure | undefined, result: Fields | undefined) => ReactNode;
};

/** Inside a tenant: its slug, which a `tenantAction` needs, and how to bring the gates up to date. */
export const FormPlace = createContext<{ tenant?: string; refresh?: () => Promise<void> }>({});

/**
 * The form for a `userAction` or a `tenantAction`. Its children get the refusal, with what was typed,
 * or the result. It names the caller that the page was made for, and a retry has the same idempotency key.
 */
export function ActionForm({
  action,
  hidden = {},
  version,
  saved = [],
  className,
  children,
}: ActionFormProps): ReactNode {
  const [state, submit] = useFormAction(action, {}, (unsent) => ({ failure: unsent }));
  const form = useRef<HTMLFormElement>(null);
  const { basis, failure, theirs } = useVersion(form, state, version, saved);
  const [{ tenant, refresh }, pageCaller] = [use(FormPlace), use(PageCaller)];
  useEffect(() => {
    if (state.failure && [401, 403, 404].includes(state.failure.status)) void refresh?.();
  }, [state, refresh]);

  // Without scripts a refusal comes in a new page, so both are taken from what was sent.
  const caller = failure?.values[SENT_ALONG.caller] ?? pageCaller;
  const key = useMemo(() => keyAfter(state.failure), [state]);
  const refused = failure && { ...failure, tenant, theirs, hasFields: saved.length > 0 };
  return (
    <form ref={form} action={submit} data-refused={failure && true} className={className}>
      <HiddenFields values={{ tenant, ...hidden, ...basis, [SENT_ALONG.caller]: caller }} />
      <input type="hidden" name={SENT_ALONG.key} value={key} suppressHydrationWarning />
      <IsVersioned value={version !== undefined}>
        <Refusing value={refused}>{children(failure, state.result)}</Refusing>
      </IsVersioned>
    </form>
  );
}

/** A failure may hide a write that was made, so the key stays until the server has said what became of it. */
function keyAfter(failure: ActionFailure | undefined): string {
  const sent = isConflict(failure?.code) ? undefined : failure?.values[SENT_ALONG.key];
  return sent ?? newIdempotencyKey();
}
