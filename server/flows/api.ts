import { z } from 'zod';
import { KEY_HEADER } from '@/lib/forms';
import { text } from '@/lib/text';
import { MAX_HELD_LENGTH } from '../accounts/devices';
import { invalid, parseInput } from '../problem';
import type { Sender } from './define';
import { flowNamed, flows } from './registry';
import { answeringOnce, resumeOrShowReceipt } from './retries';
import { type FlowOutcome, type Paused, showForm, startFlow, submitForm } from './runner';
import { flowGone } from './runs';

export const MAX_GIVEN_LENGTH = 100;

const short = (name: string): z.ZodOptional<z.ZodString> => text(name, MAX_GIVEN_LENGTH).optional();

export const flowStart = z.object({
  flow: text('flow', 100),
  next: z.string('next must be text.').optional(),
  transport: z.enum(['cookie', 'token'], 'transport must be "cookie" or "token".').optional(),
  link: short('link'),
  choice: short('choice'),
  device: z
    .object(
      { seen: short('device.seen'), trusted: text('device.trusted', MAX_HELD_LENGTH).optional() },
      'device must be an object.',
    )
    .optional(),
});

export const flowSubmission = z.object({
  token: text('token', 16_384),
  action: short('action'),
  input: z.record(z.string(), z.unknown(), 'input must be an object.').default({}),
});

const retryKey = text(KEY_HEADER, 255).min(1, `${KEY_HEADER} must not be empty.`).optional();

/**
 * Starts a flow, or continues the one that the body's token names. A submission that is repeated
 * with the same `idempotencyKey` gets the same answer.
 */
export async function driveFlow(
  body: object,
  sender: Sender,
  idempotencyKey?: string,
): Promise<FlowOutcome> {
  if ('token' in body) return continueFlow(body, sender, parseInput(retryKey, idempotencyKey));

  const { flow: name, ...options } = parseInput(flowStart, body);
  const flow = flowNamed(name);
  if (!flow)
    throw invalid(
      'flow',
      `flow must be one of ${flows()
        .map((known) => known.name)
        .join(', ')}.`,
    );

  const started = await startFlow(flow, options, sender);
  if ('reason' in started) return { reply: { status: 'aborted', reason: started.reason } };
  return waitingAt(started, sender);
}

function continueFlow(body: object, sender: Sender, key?: string): Promise<FlowOutcome> {
  const { token, action = 'submit', input } = parseInput(flowSubmission, body);
  const content = JSON.stringify([action, input]);
  const sending = key ? { secret: `api:${token}:${key}`, content, held: [] } : undefined;
  return answeringOnce(sending, sender, {
    async first() {
      const paused = await resumeOrShowReceipt(flows(), token);
      return paused.token === token
        ? submitForm(paused, input, sender, action, sending)
        : waitingAt(paused, sender);
    },
    again: async ({ outcome }) => outcome,
  });
}

async function waitingAt(paused: Paused, sender: Sender): Promise<FlowOutcome> {
  const form = await showForm(paused, sender);
  if (!form) throw flowGone();
  return { reply: { status: 'pending', token: paused.token, ...form } };
}
