import { randomUUID } from 'node:crypto';
import { authConfig } from '@/auth.config';
import type { FlowReply, Transport } from '@/lib/auth/flow';
import { safeNextPath } from '@/lib/auth/next-path';
import { countSubmission } from '../accounts/attempts';
import type { Client } from '../client';
import type { SessionCookie } from '../credentials/issue';
import type { SessionRef } from '../credentials/store';
import { type Transaction, transaction } from '../database/client';
import type { Flow, FormStep, Sender, Step } from './define';
import { flowGone, loadRun, type Run, spendToken, storeRun, untouchedToken } from './runs';

/** The reply is for the client. The cookie is for the door to set, and never part of a body. */
export type FlowOutcome = { reply: FlowReply; cookie?: SessionCookie };

export type Input = Readonly<Record<string, unknown>>;

/** A run that waits at a form, with the steps that follow it. */
export type Paused = { token: string; run: Run; form: FormStep; rest: Step[] };

const MAX_ECHO_LENGTH = 1000;

class Aborted extends Error {}

export async function startFlow(
  { name, steps: [form, ...rest] }: Flow,
  { next, transport = 'cookie' }: { next?: string; transport?: Transport } = {},
): Promise<Paused> {
  const run: Run = {
    id: randomUUID(),
    flow: name,
    step: form.id,
    next: safeNextPath(next),
    transport,
    state: {},
    expiresAt: Date.now() + authConfig.flows.lifetime * 1000,
  };
  return { token: await untouchedToken(run), run, form, rest };
}

/** Finds where a token's run waits, among the given flows. */
export async function resumeFlow(flows: readonly Flow[], token: string): Promise<Paused> {
  const run = await loadRun(token);
  const steps = flows.find((flow) => flow.name === run.flow)?.steps ?? [];
  const position = steps.findIndex((step) => step.id === run.step);
  const form = steps[position];
  // A deployment may have removed the step since the run paused.
  if (!form || !('submit' in form)) throw flowGone();
  return { token, run, form, rest: steps.slice(position + 1) };
}

export async function submitForm(
  paused: Paused,
  input: Input,
  client: Client,
  session?: SessionRef,
): Promise<FlowOutcome> {
  const { token, run, form, rest } = paused;
  await countSubmission(client);

  const sender = { client, session };
  const result = await form.submit(input, { ...run, ...sender });
  if (result.kind === 'retry') {
    const { errors, message } = result;
    const data = { values: echoed(form, input) };
    return { reply: { status: 'pending', token, step: form.id, errors, message, data } };
  }

  try {
    return await transaction(async (tx) => {
      await spendToken(tx, run, token);
      return advance(tx, { ...run, state: { ...run.state, ...result.learned } }, rest, sender);
    });
  } catch (error) {
    if (error instanceof Aborted) return abortFlow(paused, error.message);
    throw error;
  }
}

export async function cancelFlow(paused: Paused, client: Client): Promise<FlowOutcome> {
  await countSubmission(client);
  return abortFlow(paused, 'cancelled');
}

/** What the user typed that is safe to show again. */
export function echoed(form: FormStep, input: Input): Record<string, string> {
  const typed = form.echo.flatMap((field) => {
    const value = input[field];
    return typeof value === 'string' ? [[field, value.slice(0, MAX_ECHO_LENGTH)]] : [];
  });
  return Object.fromEntries(typed);
}

/** Runs tasks until the next form or the end. */
async function advance(
  tx: Transaction,
  run: Run,
  [step, ...rest]: Step[],
  sender: Sender,
): Promise<FlowOutcome> {
  if (!step) return { reply: { status: 'done', redirect: run.next } };
  if ('submit' in step) {
    const token = await storeRun(tx, { ...run, step: step.id });
    return { reply: { status: 'pending', token, step: step.id } };
  }

  const result = await step.run(tx, { ...run, ...sender });
  switch (result.kind) {
    case 'proceed':
      return advance(tx, { ...run, state: { ...run.state, ...result.learned } }, rest, sender);
    case 'abort':
      // Thrown, so that the transaction undoes what earlier tasks wrote.
      throw new Aborted(result.reason);
    case 'sign-in': {
      const { tokens, cookie } = result.issued;
      return {
        reply: { status: 'done', redirect: run.next, tokens, notice: result.notice },
        cookie,
      };
    }
  }
}

async function abortFlow({ run, token }: Paused, reason: string): Promise<FlowOutcome> {
  await transaction((tx) => spendToken(tx, run, token));
  return { reply: { status: 'aborted', reason } };
}
