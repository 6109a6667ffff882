import { z } from 'zod';
import { text } from '@/lib/text';
import { MAX_HELD_LENGTH } from '../accounts/devices';
import { invalid, parseInput } from '../problem';
import type { Sender } from './define';
import { flowNamed, flows } from './registry';
import { type FlowOutcome, resumeFlow, showForm, startFlow, submitForm } from './runner';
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

/** Starts a flow, or continues the one that the body's token names. */
export async function driveFlow(body: object, sender: Sender): Promise<FlowOutcome> {
  if ('token' in body) {
    const { token, action, input } = parseInput(flowSubmission, body);
    return submitForm(await resumeFlow(flows(), token), input, sender, action);
  }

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
  const form = await showForm(started, sender);
  if (!form) throw flowGone();
  return { reply: { status: 'pending', token: started.token, ...form } };
}
