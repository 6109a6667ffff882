import type { z } from 'zod';
import type { SignupControl, SignupValue, SignupValues } from '@/lib/auth/signup-fields';
import { own } from '@/lib/collections';
import { text } from '@/lib/text';
import { product } from '../../product/definition';
import {
  type Condition,
  type FormStep,
  type Input,
  MAX_ECHO_LENGTH,
  proceed,
  type Retry,
  retry,
} from '../define';
import type { SignupField } from '../signup-form';

// The answers wait in the run, and are stored in the transaction that makes the account. So a
// signup that is abandoned leaves no account, and no account lacks them.

const FIELDS = Object.entries(product.signup.fields);

export const SIGNUP_FIELD_NAMES: readonly string[] = FIELDS.map(([name]) => name);

/** For a form's `data.fields`. Absent where the product asks nothing. */
export async function signupControls(): Promise<SignupControl[] | undefined> {
  if (FIELDS.length === 0) return undefined;
  return Promise.all(
    FIELDS.map(async ([name, field]) => {
      const { input: _input, ...control } = field;
      return { ...control, name, required: !(await answerTo(field, undefined)).success };
    }),
  );
}

export async function readSignupFields(
  input: Input,
): Promise<{ signup: SignupValues; errors: Retry['errors'] }> {
  const signup: Record<string, SignupValue> = {};
  const errors: Record<string, string> = {};
  for (const [name, field] of FIELDS) {
    const { data, error } = await answerTo(field, own(input, name));
    if (error) errors[name] = error.issues[0]?.message ?? `${field.label} is not valid.`;
    // JSON would drop an undefined, and the field would seem not to have been asked.
    else signup[name] = data ?? null;
  }
  return { signup, errors: Object.keys(errors).length > 0 ? errors : undefined };
}

/** For the ways to an account that have no signup form. It goes before the step that makes one. */
export function askSignupFields(isToBeAsked: Condition): FormStep {
  return {
    id: 'signup-fields',
    when: async (context) =>
      SIGNUP_FIELD_NAMES.some((name) => !Object.hasOwn(context.state.signup ?? {}, name)) &&
      isToBeAsked(context),
    show: async ({ state }) => ({ email: state.email, fields: await signupControls() }),
    echo: SIGNUP_FIELD_NAMES,
    async submit(input) {
      const { signup, errors } = await readSignupFields(Object(input));
      return errors ? retry({ errors }) : proceed({ signup });
    },
  };
}

/** A program's JSON is read as the form's text would be, so that one schema serves both. */
function answerTo(
  { label, type, choices, input }: SignupField,
  given: unknown,
): Promise<z.ZodSafeParseResult<SignupValue>> {
  if (type === 'checkbox') return input.safeParseAsync(given === true || given === 'on');
  const isOffered = (value: string): boolean =>
    !choices || value === '' || choices.some((choice) => choice.value === value);
  return text(label, MAX_ECHO_LENGTH)
    .refine(isOffered, `${label} must be one of the choices.`)
    .pipe(input as z.ZodType<SignupValue, string>)
    .safeParseAsync(typeof given === 'number' ? String(given) : (given ?? ''));
}
