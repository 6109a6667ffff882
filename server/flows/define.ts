import type { z } from 'zod';
import type { Notice, Transport } from '@/lib/auth/flow';
import type { FieldErrors } from '@/lib/forms';
import type { Client } from '../client';
import type { Issued } from '../credentials/issue';
import type { SessionRef } from '../credentials/store';
import type { Transaction } from '../database/client';
import { fieldErrors } from '../problem';

/** What the steps have established so far. */
export type FlowState = {
  /** Set once the user has proved who they are. */
  userId?: string;
  email?: string;
  name?: string;
  passwordHash?: string;
};

/** Who sends a form, with the session that their cookie holds, if any. */
export type Sender = { client: Client; session?: SessionRef };

export type FlowContext = Sender & {
  flow: string;
  transport: Transport;
  state: Readonly<FlowState>;
};

export type Proceed = { kind: 'proceed'; learned: FlowState };
export type Retry = { kind: 'retry'; message?: string; errors?: FieldErrors };
export type Abort = { kind: 'abort'; reason: string };
export type SignIn = { kind: 'sign-in'; issued: Issued; notice?: Notice };

/** Waits for input. It runs outside any transaction, so it may be slow, as hashing is. */
export type FormStep = {
  id: string;
  /** The fields that are shown again after an error. Never list a secret. */
  echo: readonly string[];
  submit(input: unknown, context: FlowContext): Promise<Proceed | Retry>;
};

/** Needs no input. All tasks between two forms share one transaction, which an abort undoes. */
export type TaskStep = {
  id: string;
  run(tx: Transaction, context: FlowContext): Promise<Proceed | Abort | SignIn>;
};

export type Step = FormStep | TaskStep;

export type Flow = { name: string; steps: readonly [FormStep, ...Step[]] };

export function defineFlow(name: string, steps: Flow['steps']): Flow {
  if (new Set(steps.map((step) => step.id)).size < steps.length) {
    throw new Error(`Two steps of the ${name} flow share an id.`);
  }
  return { name, steps };
}

export function defineForm<Input>(form: {
  id: string;
  input: z.ZodType<Input>;
  echo?: readonly (keyof Input & string)[];
  submit(input: Input, context: FlowContext): Promise<Proceed | Retry>;
}): FormStep {
  return {
    id: form.id,
    echo: form.echo ?? [],
    async submit(input, context) {
      const { data, error } = form.input.safeParse(input);
      return error ? retry({ errors: fieldErrors(error) }) : form.submit(data, context);
    },
  };
}

export function proceed(learned: FlowState = {}): Proceed {
  return { kind: 'proceed', learned };
}

/** Shows the same form again, for an error that the user can fix. */
export function retry(why: Omit<Retry, 'kind'>): Retry {
  return { kind: 'retry', ...why };
}

export function abort(reason: string): Abort {
  return { kind: 'abort', reason };
}

/** What an earlier step must have established. Its absence is a mistake in the flow's order. */
export function established({ state, flow }: FlowContext, key: keyof FlowState): string {
  const value = state[key];
  if (value === undefined) throw new Error(`No earlier step of the ${flow} flow set ${key}.`);
  return value;
}
