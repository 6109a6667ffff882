import { z } from 'zod';
import { isObject, own } from '../../collections';
import type { IssueCode } from '../errors';
import { LIMITS } from '../limits';
import { didYouMean, error, type Findings, type Place } from './findings';
import { isFrozen, remembering } from './frozen';

/** What one key of an object takes. `wants` completes "It must be…". */
export type Field = {
  schema: z.ZodType;
  wants: string;
  isOptional?: boolean;
  code?: IssueCode;
  choices?: readonly string[];
  /** Checks what is inside, once the value itself is right. */
  inside?: (value: never, at: Place) => Findings;
};

export type Check = (value: unknown, at: Place) => Findings;

export const nameSchema = z
  .string()
  .max(LIMITS.nameLength)
  .regex(/^[^\p{Cc}\p{Cs}]+$/u);

export const name: Field = {
  schema: nameSchema,
  wants: `one line of 1 to ${LIMITS.nameLength} characters`,
};
export const text: Field = { schema: z.string(), wants: 'text' };
export const number: Field = { schema: z.number(), wants: 'a number' };
export const boolean: Field = { schema: z.boolean(), wants: 'true or false' };
export const anyObject: Field = { schema: z.custom(isObject), wants: 'an object' };
export const names: Field = { schema: z.array(nameSchema), wants: 'a list of names' };
export const someNames: Field = {
  schema: z.array(nameSchema).min(1),
  wants: 'a list of one or more names',
};

export function optional(field: Field): Field {
  return { ...field, isOptional: true };
}

export function oneOf(choices: readonly string[], code: IssueCode = 'INVALID_TYPE'): Field {
  return { schema: z.enum(choices), wants: `one of ${choices.join(', ')}`, code, choices };
}

export function nested(inside: Check): Field {
  return { schema: z.unknown(), wants: 'given', inside };
}

export function listOf(check: Check): Field {
  return {
    schema: z.custom(Array.isArray),
    wants: 'a list',
    *inside(items: unknown[], at) {
      for (const [index, item] of items.entries()) yield* check(item, [...at, index]);
    },
  };
}

export function recordOf(
  field: Field,
  isKey: (key: string) => boolean = isName,
  keyWants = name.wants,
): Field {
  return {
    ...anyObject,
    *inside(entries: object, at) {
      for (const [key, value] of Object.entries(entries)) {
        if (!isKey(key)) yield error('INVALID_TYPE', [...at, key], `A name here is ${keyWants}.`);
        yield* checkField(field, value, [...at, key]);
      }
    },
  };
}

/** Unknown keys are errors: a misspelt `effect` or `conditions` would read as a plain grant. */
export function object(
  what: string,
  fields: Readonly<Record<string, Field>>,
  code: IssueCode = 'INVALID_TYPE',
): Check {
  const [entries, once] = [Object.entries(fields), remembering()];
  const check: Check = function* (value, at) {
    if (!isObject(value)) return yield error(code, at, `${what} must be an object.`);
    for (const key of Object.keys(value)) {
      if (own(fields, key)) continue;
      const hint = didYouMean(key, Object.keys(fields));
      yield error('UNKNOWN_FIELD', [...at, key], `${what} has no "${key}".${hint}`);
    }
    for (const [key, field] of entries) {
      const given = own(value, key);
      if (given !== undefined || !field.isOptional) yield* checkField(field, given, [...at, key]);
    }
  };
  return (value, at) =>
    isFrozen(value) ? once(value, at, '', (from) => check(value, from)) : check(value, at);
}

function* checkField(field: Field, value: unknown, at: Place): Findings {
  const { schema, wants, code, choices = [], inside, isOptional } = field;
  if (value !== undefined && schema.safeParse(value).success) {
    return yield* inside?.(value as never, at) ?? [];
  }
  const isEmpty = value === undefined || value === '' || (Array.isArray(value) && !value.length);
  const fallback = isEmpty && !isOptional ? 'MISSING_FIELD' : 'INVALID_TYPE';
  yield error(
    code ?? fallback,
    at,
    `"${at.at(-1)}" ${value === undefined ? 'is missing. It ' : ''}must be ${wants}.${didYouMean(value, choices)}`,
  );
}

export function isName(value: unknown): boolean {
  return nameSchema.safeParse(value).success;
}
