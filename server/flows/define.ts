import type { z } from 'zod';
import type { DeviceTokens, Notice, StepData, Transport } from '@/lib/auth/flow';
import type { Policy } from '@/lib/auth/policy';
import type { FieldErrors } from '@/lib/forms';
import type { AccountAction } from '../access/account-rules';
import type { Account } from '../accounts/account';
import type { Client } from '../client';
import type { Situation } from '../config/situation';
import type { Issued } from '../credentials/issue';
import type { SessionRef } from '../credentials/store';
import type { Validated } from '../credentials/validate';
import type { Transaction } from '../database/client';
import type { Arrival } from '../federation/provider';
import { fieldErrors } from '../problem';
import type { FlowState } from './state';

/** Who sends a form, with their session and their device's tokens, if they have any. */
export type Sender = {
  client: Client;
  caller?: Validated;
  /** How `caller` came. */
  callerTransport?: Transport;
  devices?: DeviceTokens;
  /** A session that counts for nothing in this flow. A sign-in still replaces it. */
  unseen?: SessionRef;
  /** Only a provider's callback gives it, having checked it. */
  arrival?: Arrival;
};

/** What a flow is started with. Nothing has checked it. */
export type Given = { link?: string; choice?: string };

export type FlowContext = Sender & {
  flow: string;
  runId: string;
  transport: Transport;
  given: Given;
  state: Readonly<FlowState>;
  devices: DeviceTokens;
  /** No form has been passed yet, so nothing may be stored or sent. */
  isFresh: boolean;
  /** A transaction, except in `submit` and where a form is only looked at. */
  tx: Transaction;
  /** Of `state.userId`. It ends the flow if the account was disabled or changed since the proof. */
  account(): Promise<Account>;
  situation(): Promise<Situation>;
  policy<Name extends keyof Policy>(name: Name): Promise<Policy[Name]>;
};

/** What a form was sent. Nothing has checked it. */
export type Input = Readonly<Record<string, unknown>>;

/** How much of a field is shown again. */
export const MAX_ECHO_LENGTH = 1000;

type Maybe<Value> = Value | Promise<Value>;

export type Condition = (context: FlowContext) => Maybe<unknown>;

export type Task = (context: FlowContext) => Promise<Proceed | Retry | Abort | SignIn>;

export type Proceed = { kind: 'proceed'; learned: FlowState; commit?: Task; backTo?: string };
export type Retry = { kind: 'retry'; message?: string; errors?: FieldErrors };
export type Abort = { kind: 'abort'; reason: string };
export type SignIn = {
  kind: 'sign-in';
  issued: Issued;
  next: string;
  device: DeviceTokens;
  notice?: Notice;
};

/** It runs outside any transaction, so it may be slow, as hashing is. */
export type Handler<Input = unknown> = (
  input: Input,
  context: FlowContext,
) => Maybe<Proceed | Retry>;

/** Waits for input. */
export type FormStep = {
  id: string;
  /** The `step` that clients see, where several forms look alike. It defaults to the id. */
  view?: string;
  /** Without it, the step is never skipped. */
  when?: Condition;
  /** Runs on arrival, to send a code or make a key. A flow's first form cannot have it. */
  enter?(context: FlowContext): Maybe<FlowState>;
  show?(context: FlowContext): Maybe<StepData>;
  /** The fields that are shown again after an error, and on coming back. Never list a secret. */
  echo?: readonly string[];
  /** It shows what can never be shown again, so the token that led to it opens it too. */
  isReceipt?: boolean;
  submit: Handler;
  /** What else the form can do, by the `action` that asks for it. */
  actions?: Readonly<Record<string, Handler>>;
};

/** Needs no input. All tasks between two forms share one transaction, which an abort undoes. */
export type TaskStep = { id: string; when?: Condition; run: Task };

export type Step = FormStep | TaskStep;

export type Flow = {
  name: string;
  steps: readonly Step[];
  /** Makes it a flow for a signed-in user who has this permission, about their own account. */
  permission?: AccountAction;
  /** In any other flow, a session from a tenant's issuer is nobody. */
  isOpenToConfined?: boolean;
  /** It begins with a provider's answer, so its page cannot start it over. */
  beginsElsewhere?: boolean;
  /**
   * The ids of the steps that any visit to its page resumes, whoever is at the browser by then. Each
   * must demand a proof that the account had before the run, and offer no way around it.
   */
  resumesAt?: readonly string[];
  /** What is known before the first form. */
  begin?(sender: Sender, given: Given): Maybe<FlowState>;
  /** Gives a reason why the flow cannot go on. It is asked at the start and at each form. */
  refusal?(context: FlowContext): Maybe<string | undefined>;
};

export function defineFlow(
  name: string,
  steps: Flow['steps'],
  more: Omit<Flow, 'name' | 'steps'> = {},
): Flow {
  if (new Set(steps.map((step) => step.id)).size < steps.length) {
    throw new Error(`Two steps of the ${name} flow share an id.`);
  }
  return { name, steps, ...more };
}

export function defineForm<Input>({
  input,
  submit,
  ...form
}: Omit<FormStep, 'submit'> & { input: z.ZodType<Input>; submit: Handler<Input> }): FormStep {
  return { ...form, submit: taking(input, submit) };
}

/** A handler that gets only valid input. Any other shows the form again, with the errors. */
export function taking<Input>(schema: z.ZodType<Input>, handle: Handler<Input>): Handler {
  return (input, context) => {
    const { data, error } = schema.safeParse(input);
    return error ? retry({ errors: fieldErrors(error) }) : handle(data, context);
  };
}

/** The steps, each skipped unless `condition` holds as well as its own. */
export function onlyIf(condition: Condition, steps: readonly Step[]): Step[] {
  return steps.map(({ when = () => true, ...step }) => ({
    ...step,
    when: async (context: FlowContext) => (await condition(context)) && when(context),
  }));
}

/** `commit` runs first in the transaction that follows the form. A `retry` from it undoes that. */
export function proceed(learned: FlowState = {}, commit?: Task): Proceed {
  return { kind: 'proceed', learned, commit };
}

/** Goes to this step again, or to an earlier one. Nothing can jump ahead, and so past a check. */
export function backTo(id: string, learned: FlowState = {}, commit?: Task): Proceed {
  return { ...proceed(learned, commit), backTo: id };
}

/** Shows the same form again, for an error that the user can fix. */
export function retry(why: Omit<Retry, 'kind'>): Retry {
  return { kind: 'retry', ...why };
}

export function abort(reason: string): Abort {
  return { kind: 'abort', reason };
}

/** What an earlier step must have established. Its absence is a mistake in the flow's order. */
export function established<Key extends keyof FlowState>(
  { state, flow }: Pick<FlowContext, 'state' | 'flow'>,
  key: Key,
): NonNullable<FlowState[Key]> {
  const value = state[key];
  if (value === undefined) throw new Error(`No earlier step of the ${flow} flow set ${key}.`);
  return value;
}
