import { randomUUID } from 'node:crypto';
import { authConfig } from '@/auth.config';
import type { DeviceTokens, FlowForm, FlowReply, Transport } from '@/lib/auth/flow';
import type { News } from '@/lib/auth/news';
import { safeNextPath } from '@/lib/auth/next-path';
import { own } from '@/lib/collections';
import { requireOnAccount } from '../access/own-account';
import { loadAccount } from '../accounts/account';
import { confinementOf, requireUnconfined } from '../caller';
import type { SessionCookie } from '../credentials/issue';
import { db, type Transaction, transaction } from '../database/client';
import { invalid, Problem } from '../problem';
import { countSubmission } from '../rate-limits/attempts';
import { claimAnswer, keepAnswer, receiptOf, type Sending } from './answers';
import { contexts, Stopped } from './context';
import {
  abort,
  type Flow,
  type FlowContext,
  type FormStep,
  type Given,
  type Input,
  MAX_ECHO_LENGTH,
  type Proceed,
  type Sender,
  type SignIn,
} from './define';
import { flowGone, loadRun, type Run, spendToken, storeRun, untouchedToken } from './runs';
import { carried, type FlowState } from './state';

/** The reply is for the client. The cookies are for the door to set, and never part of a body. */
export type FlowOutcome = {
  reply: FlowReply;
  cookie?: SessionCookie;
  deviceCookies?: DeviceTokens;
  news?: News;
};

export type { Input };

export type Start = Given &
  Pick<Run, 'isInAddress'> & { next?: string; transport?: Transport; device?: DeviceTokens };

/** A run that waits at a form. */
export type Paused = { token: string; flow: Flow; run: Run; form: FormStep };

/** For how long a retry gets the answer that it missed. */
const ANSWER_LIFETIME_MS = 10 * 60 * 1000;

/** It stores and sends nothing. Gives the reason instead, if the flow refuses. */
export async function startFlow(
  flow: Flow,
  start: Start,
  given: Sender,
): Promise<Paused | { reason: string }> {
  const sender = asSeenBy(flow, given);
  const { next, link, choice, device, isInAddress } = start;
  // A session is renewed as the kind that it is.
  const transport = (flow.permission ? sender.callerTransport : start.transport) ?? 'cookie';
  const run: Run = {
    ...{ id: randomUUID(), flow: flow.name, step: '', isFresh: true, transport, devices: device },
    given: { link, choice },
    isInAddress,
    next: safeNextPath(next),
    state: {
      ...(flow.permission && (await stateOfCaller(sender))),
      ...(await flow.begin?.(sender, start)),
    },
    expiresAt: Date.now() + authConfig.flows.lifetime * 1000,
  };
  const context = contexts(sender)(run);
  try {
    await admit(flow, context);
  } catch (error) {
    if (error instanceof Stopped && error.result.kind === 'abort') return error.result;
    throw error;
  }

  for (const form of flow.steps) {
    if (form.when && !(await form.when(context))) continue;
    if (!('submit' in form)) break;
    run.step = form.id;
    return { token: await untouchedToken(run), flow, run, form };
  }
  throw new Error(`The ${flow.name} flow must begin with a form.`);
}

/** Finds where a token's run waits, among the given flows. */
export async function resumeFlow(flows: readonly Flow[], token: string): Promise<Paused> {
  const run = await loadRun(token);
  const flow = flows.find(({ name }) => name === run.flow);
  const form = flow?.steps.find(({ id }) => id === run.step);
  // A deployment may have removed the step since the run paused.
  if (!flow || !form || !('submit' in form)) throw flowGone();
  return { token, flow, run, form };
}

/** The form as it stands. Null if the run can no longer go on. */
export async function showForm(
  { flow, run, form }: Paused,
  sender: Sender,
): Promise<FlowForm | null> {
  const context = contexts(asSeenBy(flow, sender))(run);
  try {
    if (!run.isFresh) await admit(flow, context);
    return await present(form, context, run);
  } catch (error) {
    if (error instanceof Stopped) return null;
    throw error;
  }
}

/** With `sending`, the answer is kept for a retry, in the transaction that has the effect. */
export async function submitForm(
  paused: Paused,
  input: Input,
  given: Sender,
  action = 'submit',
  sending?: Sending,
): Promise<FlowOutcome> {
  const { token, flow, run, form } = paused;
  const sender = asSeenBy(flow, given);
  await countSubmission(sender.client);
  const context = contexts(sender)(run);
  try {
    if (action === 'cancel') throw new Stopped(abort('cancelled'));
    await admit(flow, context);
    const handle = action === 'submit' ? form.submit : own(form.actions ?? {}, action);
    if (!handle) throw unknownAction(form);

    const result = await handle(input, context);
    if (result.kind === 'retry') throw new Stopped(result);
    const typed = { ...run.typed, [form.id]: echoed(form, input) };
    return await spending(paused, sending, (tx) =>
      advance(tx, { ...paused, run: { ...run, typed } }, result, sender),
    );
  } catch (error) {
    if (!(error instanceof Stopped)) throw error;
    const { kind: _kind, ...why } = error.result;
    if ('reason' in why) {
      const reply = { status: 'aborted', reason: why.reason } as const;
      return spending(paused, sending, async () => ({ reply }));
    }
    const { step, data } = await present(form, context, run);
    return {
      reply: {
        status: 'pending',
        token,
        step,
        ...why,
        data: { ...data, values: echoed(form, input) },
      },
    };
  }
}

/** What the user typed that is safe to show again. */
export function echoed({ echo = [] }: FormStep, input: Input): Record<string, string> {
  const typed = echo.flatMap((field) => {
    const value = input[field];
    return typeof value === 'string' ? [[field, value.slice(0, MAX_ECHO_LENGTH)]] : [];
  });
  return Object.fromEntries(typed);
}

/** The `step` that clients see. */
export function viewOf({ view, id }: FormStep): string {
  return view ?? id;
}

function spending(
  { run, token }: Paused,
  sending: Sending | undefined,
  work: (tx: Transaction) => Promise<FlowOutcome>,
): Promise<FlowOutcome> {
  return transaction(async (tx) => {
    if (sending)
      await claimAnswer(tx, sending, { run, token }, new Date(Date.now() + ANSWER_LIFETIME_MS));
    await spendToken(tx, run, token);
    const outcome = await work(tx);
    if (sending) await keepAnswer(tx, sending, { outcome, run });
    return outcome;
  });
}

/** Commits what the form did, then runs tasks until the next form or the end. */
async function advance(
  tx: Transaction,
  paused: Paused,
  passed: Proceed,
  sender: Sender,
): Promise<FlowOutcome> {
  const contextOf = contexts(sender, tx);
  const run = { ...paused.run, isFresh: false };
  const learn = (learned: FlowState | undefined): void => {
    run.state = { ...run.state, ...learned };
  };
  learn(passed.learned);
  if (run.state.userId !== undefined) await contextOf(run).account();

  const committing = passed.commit ? [{ id: run.step, run: passed.commit }] : [];
  const steps: Flow['steps'] = [...committing, ...stepsAfter(paused, passed.backTo)];
  for (const step of steps) {
    if (step.when && !(await step.when(contextOf(run)))) continue;
    if ('submit' in step) {
      learn(await step.enter?.(contextOf(run)));
      const token = await storeRun(tx, { ...run, step: step.id });
      const shown = await present(step, contextOf(run), run);
      const outcome = { reply: { status: 'pending', token, ...shown } } as const;
      if (step.isReceipt) {
        await claimAnswer(tx, receiptOf(paused.token), paused, new Date(run.expiresAt));
        await keepAnswer(tx, receiptOf(paused.token), { outcome, run });
      }
      return outcome;
    }

    const result = await step.run(contextOf(run));
    if (result.kind === 'sign-in') return { ...signedIn(result), news: run.state.news };
    if (result.kind !== 'proceed') throw new Stopped(result);
    learn(result.learned);
  }
  return { reply: { status: 'done', redirect: run.state.next ?? run.next }, news: run.state.news };
}

function stepsAfter({ flow: { steps }, form }: Paused, backTo: string | undefined): Flow['steps'] {
  const here = steps.indexOf(form);
  if (backTo === undefined) return steps.slice(here + 1);
  const earlier = steps.slice(0, here + 1).findIndex(({ id }) => id === backTo);
  if (earlier < 0) throw new Error(`No step "${backTo}" comes before "${form.id}".`);
  return steps.slice(earlier);
}

/** Asked at each form, since a session, a permission or an invitation can end while one waits. */
async function admit(flow: Flow, context: FlowContext): Promise<void> {
  const { state, caller, client } = context;
  if (state.sessionId !== undefined && state.sessionId !== caller?.session.id) throw flowGone();
  if (flow.permission && caller)
    await requireOnAccount({ user: caller.user, client }, flow.permission);
  if (state.userId !== undefined) await context.account();
  const reason = await flow.refusal?.(context);
  if (reason) throw new Stopped(abort(reason));
}

async function stateOfCaller({ caller }: Sender): Promise<FlowState> {
  const account = caller && (await loadAccount(db(), caller.user.id));
  if (!caller || !account)
    throw new Problem('unauthenticated', 'Sign in first. This flow is about your own account.');
  const { id: sessionId, createdAt, claims } = caller.session;
  const { signedInAt = createdAt } = claims;
  return { userId: account.id, stamp: account.stamp, sessionId, ...carried(claims), signedInAt };
}

function asSeenBy(flow: Flow, sender: Sender): Sender {
  const { caller } = sender;
  if (!caller || !confinementOf(caller) || flow.isOpenToConfined) return sender;
  if (flow.permission) requireUnconfined(caller);
  return { ...sender, caller: undefined, unseen: caller.session };
}

async function present(form: FormStep, context: FlowContext, run: Run): Promise<FlowForm> {
  const [data, typed = {}] = [await form.show?.(context), run.typed?.[form.id]];
  const values = { ...data?.values, ...typed };
  return { step: viewOf(form), data: Object.keys(typed).length > 0 ? { ...data, values } : data };
}

function signedIn({ issued: { tokens, cookie }, next, device, notice }: SignIn): FlowOutcome {
  const reply = { status: 'done', redirect: next, notice } as const;
  return cookie
    ? { reply, cookie, deviceCookies: device }
    : { reply: { ...reply, tokens, device } };
}

function unknownAction({ actions = {} }: FormStep): Problem {
  return invalid(
    'action',
    `action must be one of ${['submit', 'cancel', ...Object.keys(actions)].join(', ')}.`,
  );
}
