import { z } from 'zod';
import { text } from '@/lib/text';
import type { Client } from '../client';
import type { SessionRef } from '../credentials/store';
import { Problem, parseInput } from '../problem';
import { login } from './login';
import { cancelFlow, type FlowOutcome, resumeFlow, startFlow, submitForm } from './runner';
import { setup } from './setup';

/** The flows that `POST /api/auth/flow` offers. */
const flows = [login, setup];

const start = z.object({
  flow: text('flow', 100),
  next: z.string('next must be text.').optional(),
  transport: z.enum(['cookie', 'token'], 'transport must be "cookie" or "token".').optional(),
});

const submission = z.object({
  token: text('token', 16_384),
  action: z.enum(['submit', 'cancel'], 'action must be "submit" or "cancel".').optional(),
  input: z.record(z.string(), z.unknown(), 'input must be an object.').default({}),
});

/** Starts a flow, or continues the one that the body's token names. */
export async function driveFlow(
  body: object,
  client: Client,
  session?: SessionRef,
): Promise<FlowOutcome> {
  if ('token' in body) {
    const { token, action, input } = parseInput(submission, body);
    const paused = await resumeFlow(flows, token);
    return action === 'cancel'
      ? cancelFlow(paused, client)
      : submitForm(paused, input, client, session);
  }

  const { flow: name, ...options } = parseInput(start, body);
  const flow = flows.find((known) => known.name === name);
  if (!flow) {
    const rule = `flow must be one of ${flows.map((known) => known.name).join(', ')}.`;
    throw new Problem('invalid_input', rule, { errors: { flow: rule } });
  }
  const { token, form } = await startFlow(flow, options);
  return { reply: { status: 'pending', token, step: form.id } };
}
