import type { z } from 'zod';
import { KEY_HEADER } from '@/lib/forms';

export const METHODS = ['GET', 'POST', 'PUT', 'PATCH', 'DELETE'] as const;

export type Method = (typeof METHODS)[number];

/** Who can call it. A `member` is a user or an API key of the tenant; an `app` is an OAuth client. */
export type Callers = 'anyone' | 'user' | 'member' | 'key' | 'app' | 'app-token' | 'monitor';

/** What is said of one method of one route. Its file gives the path, and its export the method. */
export type Declaration = {
  summary: string;
  /** The group that it is listed in. By default, named after the first fixed part of its path. */
  tag?: string;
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
  /** Where the service lets in fewer than the route wrapper does. It checks nothing. */
  callers?: Callers;
  /** The JSON of its errors, where a standard has its own. */
  errors?: z.ZodType;
  /** By default made from the method and the path. */
  operationId?: string;
  /** `false` leaves it out of the OpenAPI document. */
  isListed?: boolean;
};

/** One method of one path. */
export type Operation = Declaration & {
  /** Such as `GET /api/t/{tenant}/members`. */
  route: `${Method} /${string}`;
};

export function statusOf({ status, gives }: Declaration): number {
  return status ?? (gives ? 200 : 204);
}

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
