import 'server-only';
import { redirect, unstable_rethrow } from 'next/navigation';
import type { FlowForm } from '@/lib/auth/flow';
import { SESSIONS_PATH } from '@/lib/auth/session';
import { type Fields, readFields } from '@/lib/forms';
import type { Flow } from '../flows/define';
import { echoed, type Paused, resumeFlow, startFlow, submitForm } from '../flows/runner';
import { Problem } from '../problem';
import { adoptSession, cookieCaller, currentClient } from './caller';
import { clearCookie, readCookie, writeCookie } from './cookies';
import { toProblem } from './failure';

// Pages keep a flow's token in an HttpOnly cookie. That binds the flow to the browser that began
// it, and brings the right form back after a reload.

const ABORT_MESSAGES: Record<string, string> = {
  'account-disabled': 'This account is disabled. Ask whoever runs this service to enable it.',
  'already-set-up': 'Someone has already made the first operator. Sign in instead.',
  'email-taken': 'An account already has that email. Use another address.',
  'session-limit':
    'This account is signed in on as many devices as it may be. Sign out on one of them first.',
};

/** The form at which this browser waits in the flow, else its first. */
export async function currentForm(flow: Flow): Promise<FlowForm> {
  const token = await readCookie(`flow-${flow.name}`);
  try {
    return { step: token ? (await resumeFlow([flow], token)).form.id : flow.steps[0].id };
  } catch (error) {
    if (isGone(error)) return { step: flow.steps[0].id };
    throw error;
  }
}

/** The body of a flow's server action: redirects when the flow is done, else gives the next form. */
export async function submitPage(flow: Flow, form: FormData): Promise<FlowForm> {
  const fields = readFields(form);
  const [first] = flow.steps;
  const startOver = { step: first.id, data: { values: echoed(first, fields) } };
  try {
    const paused = await pausedAt(flow, fields);
    const [client, caller] = [await currentClient(), await cookieCaller()];
    const { reply, cookie } = await submitForm(paused, fields, client, caller?.session);
    if (reply.status === 'pending') {
      const { status: _status, token, ...next } = reply;
      if (token !== paused.token) await writeCookie(`flow-${flow.name}`, token);
      return next;
    }

    await clearCookie(`flow-${flow.name}`);
    if (reply.status === 'aborted') {
      return { ...startOver, message: ABORT_MESSAGES[reply.reason] ?? 'That did not work.' };
    }
    if (cookie) await adoptSession(cookie);
    const next = reply.redirect ?? '/';
    // The sessions page explains a notice, and leads on from there.
    redirect(reply.notice ? `${SESSIONS_PATH}?${new URLSearchParams({ next })}` : next);
  } catch (error) {
    unstable_rethrow(error);
    const { message } = await toProblem(error);
    const step = isGone(error) ? first.id : (fields.step ?? first.id);
    return { ...startOver, step, message };
  }
}

/** The first form starts a run when it is sent, so it never expires while it sits open. */
async function pausedAt(flow: Flow, { step, next }: Fields): Promise<Paused> {
  if (step === flow.steps[0].id) return startFlow(flow, { next });
  return resumeFlow([flow], (await readCookie(`flow-${flow.name}`)) ?? '');
}

function isGone(error: unknown): boolean {
  return error instanceof Problem && error.code === 'flow_gone';
}
