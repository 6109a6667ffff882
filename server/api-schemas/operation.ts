import type { z } from 'zod';
import { KEY_HEADER } from '@/lib/forms';

export type Method = 'GET' | 'POST' | 'PUT' | 'PATCH' | 'DELETE';

/** Who can call it. A `member` is a user or an API key of the tenant; an `app` is an OAuth client. */
export type Callers = 'anyone' | 'user' | 'member' | 'key' | 'app' | 'app-token' | 'monitor';

/** One method of one path. Where it can, it holds the very schema that checks the input. */
export type Operation = {
  /** Such as `GET /api/t/{tenant}/members`. */
  route: `${Method} /${string}`;
  summary: string;
  query?: z.ZodObject;
  /** Optional ones, each with its meaning. */
  headers?: Readonly<Record<string, string>>;
  /** JSON, unless it is a media type. */
  body?: z.ZodType | 'text/csv';
  form?: z.ZodObject;
  /** JSON, unless it is a media type. Without it, the answer has no body. */
  gives?: z.ZodType | `${string}/${string}`;
  /** By default 200, or 204 without a body. */
  status?: number;
  /** In place of its section's. */
  callers?: Callers;
};

export type Section = {
  tag: string;
  callers: Callers;
  operations: readonly Operation[];
  /** The JSON of its errors, where a standard has its own. */
  errors?: z.ZodType;
};

/** The `headers` of a write that is safe to retry. */
export const IDEMPOTENT = {
  [KEY_HEADER]:
    'A random value. For 24 hours, a retry with it gets the first answer and writes nothing.',
};

/** The `headers` of a write to something that has an `ETag`. */
export const VERSIONED = {
  'If-Match': 'The ETag that was read. The write is refused if it has changed.',
};

export const IN_TENANT = '/api/t/{tenant}';

/** The operations as they are under another path. */
export function under(prefix: string, operations: readonly Operation[]): Operation[] {
  return operations.map((one) => ({
    ...one,
    route: one.route.replace(' ', ` ${prefix}`).replace(/\/$/, '') as Operation['route'],
  }));
}
