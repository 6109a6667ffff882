import type { z } from 'zod';
import type { Issue } from '@/lib/authz';
import type { FieldErrors } from '@/lib/forms';

const STATUS = {
  invalid_input: 400,
  invalid_json: 400,
  unauthenticated: 401,
  invalid_token: 401,
  refresh_reuse_detected: 401,
  forbidden: 403,
  cross_site_request: 403,
  verification_required: 403,
  email_not_allowed: 403,
  impersonating: 403,
  confined: 403,
  not_found: 404,
  no_workspace: 404,
  suspended: 404,
  last_admin: 409,
  tests_failed: 409,
  stale: 409,
  conflict: 409,
  caller_changed: 409,
  session_limit_reached: 409,
  flow_gone: 410,
  body_too_large: 413,
  too_many_rows: 422,
  idempotency_key_reused: 422,
  account_locked: 423,
  too_many_attempts: 429,
  too_many_requests: 429,
  internal_error: 500,
  provider_failed: 502,
  unavailable: 503,
} as const;

export type ProblemCode = keyof typeof STATUS;

export const PROBLEM_CODES = Object.keys(STATUS) as ProblemCode[];

/** `issues` are the engine's, where it refused a definition. */
type Details = { errors?: FieldErrors; issues?: readonly Issue[]; retryAfter?: number };

/** A refusal that the caller is meant to read. Each door presents it in its own way. */
export class Problem extends Error {
  override readonly name = 'Problem';
  readonly status: number;

  constructor(
    readonly code: ProblemCode,
    message: string,
    readonly details: Details = {},
  ) {
    super(message);
    this.status = STATUS[code];
  }
}

/** Also for what exists but is out of reach: the two must look the same. */
export function notFound(what: string): Problem {
  return new Problem('not_found', `That ${what} does not exist, or you do not have access to it.`);
}

export function invalid(field: string, message: string): Problem {
  return new Problem('invalid_input', message, { errors: { [field.slice(0, 100)]: message } });
}

export function parseInput<Output>(schema: z.ZodType<Output>, input: unknown): Output {
  const parsed = schema.safeParse(input);
  if (parsed.success) return parsed.data;
  const errors = fieldErrors(parsed.error);
  throw new Problem('invalid_input', Object.values(errors).join(' '), { errors });
}

export function fieldErrors(error: z.ZodError): FieldErrors {
  const errors: Record<string, string> = {};
  for (const { path, message } of error.issues) errors[path.join('.') || 'input'] ??= message;
  return errors;
}

/** In seconds. */
export const RETRY_AFTER = 5;

export function unavailable(): Problem {
  const message = 'The service is not available right now. Try again in a moment.';
  return new Problem('unavailable', message, { retryAfter: RETRY_AFTER });
}
