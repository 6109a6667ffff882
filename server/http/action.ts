import 'server-only';
import { unstable_rethrow } from 'next/navigation';
import { type Fields, type FormAction, readFields } from '@/lib/forms';
import type { Actor } from '../access/actor';
import { enterTenant } from '../access/enter';
import { Problem } from '../problem';
import { cookieCaller } from './caller';
import { type Guard, marked, passGuard } from './doors';
import { toProblem } from './failure';

/**
 * A server action for a member of the tenant that the form names in its `tenant` field.
 * A refusal is returned with what was typed, so use it for no form that holds a secret.
 */
export function tenantAction(
  act: (actor: Actor, fields: Fields) => Promise<void>,
  guard?: Guard,
): FormAction {
  return marked<FormAction>('guarded', async (_previous, form) => {
    const values = readFields(form);
    try {
      const caller = await cookieCaller();
      if (!caller) {
        const advice = 'You are signed out. Sign in again in another tab, then retry here.';
        throw new Problem('unauthenticated', advice);
      }
      await act(passGuard(await enterTenant(caller, values.tenant ?? ''), guard), values);
      return {};
    } catch (error) {
      unstable_rethrow(error);
      const { status, message, details } = await toProblem(error);
      return { failure: { status, message, errors: details.errors, values } };
    }
  });
}

/** Marks a server action as one for anyone, signed in or not. */
export function publicAction<Action extends (...args: never[]) => Promise<unknown>>(
  action: Action,
): Action {
  return marked('public', action);
}
