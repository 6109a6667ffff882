import type { z } from 'zod';
import type { SignupControl, SignupValue } from '@/lib/auth/signup-fields';
import type { KnownUser, Situation } from '../config/situation';

/** One more thing to ask of whoever makes an account. `input` gets the text, or a checkbox's boolean. */
export type SignupField = Omit<SignupControl, 'name' | 'required'> & {
  input: z.ZodType<SignupValue>;
};

export type SignupFields = Readonly<Record<string, SignupField>>;

export type SignupForm<Fields extends SignupFields = SignupFields> = {
  fields: Fields;
  /** Someone who comes by an invitation is not asked. */
  skipsInvited?: boolean;
  /** Runs in the transaction that makes the account, and undoes that by throwing. */
  save?(
    values: { [Name in keyof Fields]: z.output<Fields[Name]['input']> },
    situation: Situation & { user: KnownUser },
  ): unknown;
};
