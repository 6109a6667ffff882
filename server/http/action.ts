import 'server-only';
import { refresh } from 'next/cache';
import { unstable_rethrow } from 'next/navigation';
import {
  type ActionFailure,
  type Fields,
  type FormAction,
  readFields,
  SENT_ALONG,
  SIGNED_OUT,
} from '@/lib/forms';
import type { Actor } from '../access/actor';
import type { Caller } from '../caller';
import { withIdempotencyKey } from '../idempotency/once';
import { Problem } from '../problem';
import { type Seen, versionOf } from '../versions';
import { cookieCaller } from './caller';
import { admitPerson, asMember, asUser, type Guard, marked, type Openness } from './doors';
import { toProblem } from './failure';
import { requireMadeFor } from './made-for';

/** `seen` has the form's `version`, to pass on to the write. What it gives is for the form to show. */
type Act<Who> = (
  who: Who,
  fields: Fields,
  seen: Seen,
) => Promise<Fields | undefined> | Promise<void>;

const SENT_BEFORE =
  'Your earlier try was saved after all, with the values that it had then. These were not saved. Send the form again if you want them too.';

/**
 * A server action for a signed-in user. A refusal is returned with what was typed, except in fields
 * whose names end in `Secret`.
 */
export function userAction(act: Act<Caller>, openness: Openness = {}): FormAction {
  return signedIn(
    async (caller, fields, seen) =>
      (await asUser(caller, openness, async () => act(caller, fields, seen))) ?? undefined,
  );
}

/** A `userAction` for a member of the tenant that the form names in its `tenant` field. */
export function tenantAction(act: Act<Actor>, guard?: Guard): FormAction {
  return signedIn(async (caller, fields, seen) => {
    const actor = await admitPerson(caller, fields.tenant ?? '');
    return (await asMember(actor, guard, async () => act(actor, fields, seen))) ?? undefined;
  });
}

function signedIn(act: Act<Caller>): FormAction {
  return marked<FormAction>('guarded', async (_previous, form) => {
    const values = readFields(form);
    const {
      [SENT_ALONG.caller]: madeFor,
      [SENT_ALONG.key]: key,
      [SENT_ALONG.version]: version,
      ...fields
    } = values;
    try {
      const caller = await cookieCaller();
      if (!caller) throw new Problem('unauthenticated', SIGNED_OUT);
      requireMadeFor(caller, madeFor);
      const result = await withIdempotencyKey(
        key,
        async () => versionOf(fields),
        async () => act(caller, fields, { version }),
      );
      return result ? { result } : {};
    } catch (error) {
      unstable_rethrow(error);
      const problem = await toProblem(error);
      const isOutdated = problem.code === 'stale' && version !== undefined;
      // The page gets what is saved now, to show beside what was typed.
      if (isOutdated || problem.code === 'idempotency_key_reused') refresh();
      return { failure: failureOf(problem, values) };
    }
  });
}

function failureOf({ status, code, message, details }: Problem, values: Fields): ActionFailure {
  const shown = Object.entries(values).filter(([name]) => !name.endsWith('Secret'));
  return {
    status,
    code,
    message: code === 'idempotency_key_reused' ? SENT_BEFORE : message,
    errors: details.errors,
    values: Object.fromEntries(shown),
  };
}

/** Marks a server action as one for anyone, signed in or not. */
export function publicAction<Action extends (...args: never[]) => Promise<unknown>>(
  action: Action,
): Action {
  return marked('public', action);
}
