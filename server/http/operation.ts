import type { z } from 'zod';
import { described } from '../api-schemas/description';
import { type Declaration, statusOf } from '../api-schemas/operation';
import { parseInput } from '../problem';
import { readJson, readQuery, receive } from './body';
import { queryReader } from './declared-query';

/**
 * With `isCheckedByService`, the handler gets `body` and `query` as they were sent, for a service
 * that checks access first and then parses them with the same schemas.
 */
export type OperationOptions = Declaration &
  ({ isCheckedByService: true } | { isCheckedByService?: false; form?: never });

type Parsed<Options, Schema, Raw> = Options extends { isCheckedByService: true }
  ? Raw
  : z.output<Schema>;

type Input<Options> = (Options extends { body: infer Schema }
  ? { body: Schema extends string ? Uint8Array : Parsed<Options, Schema, object> }
  : unknown) &
  (Options extends { query: infer Schema }
    ? { query: Parsed<Options, Schema, Record<string, string>> }
    : unknown);

/** What `JSON.stringify` turns into a `Json`. */
type Sent<Json> = string extends Json ? Json | Date : Json extends object ? SentObject<Json> : Json;

/** Where any key may have any value, any object will do. */
type SentObject<Json> = [string, unknown] extends [keyof Json, Json[keyof Json]]
  ? object
  : { readonly [Key in keyof Json]: Sent<Json[Key]> };

type Result<Options> =
  | Response
  | (Options extends { gives: infer Schema }
      ? Schema extends string
        ? never
        : Sent<z.input<Schema>>
      : // biome-ignore lint/suspicious/noConfusingVoidType: a service that gives nothing is `void`.
        void);

/** `Given` is inferred from the route wrapper. Where that names no `Params`, they come as `never`. */
type Wrappable<Given extends { request: Request }> = (
  given: Given | (Omit<Given, 'params'> & { request: Request }),
) => Promise<Response>;

/**
 * Declares what a route takes and gives, for a route wrapper such as `tenantRoute`. The schemas of
 * `body` and `query` check the input, and all of it goes into the OpenAPI document. The handler
 * returns what `gives` describes, or a `Response` of its own.
 *
 * @example
 * export const POST = tenantRoute<{ id: string }>(
 *   operation({ summary: 'Pay an expense', body: payment, gives: receipt }, ({ actor, params, body }) =>
 *     payExpense(actor, params.id, body),
 *   ),
 * );
 */
export function operation<
  const Options extends OperationOptions,
  Given extends { request: Request },
>(
  options: Options & Record<Exclude<keyof Options, keyof OperationOptions>, never>,
  handle: (given: NoInfer<Given> & Input<Options>) => Result<Options> | Promise<Result<Options>>,
): Wrappable<Given> {
  const { isCheckedByService, ...declared }: OperationOptions = options;
  const { body, query, gives } = declared;
  const status = statusOf(declared);
  const getQuery = query && (isCheckedByService ? readQuery : queryReader(query));
  const getBody = body && bodyReader(body, isCheckedByService);

  return described({ declared }, async (given: { request: Request }) => {
    const input =
      getQuery || getBody
        ? { ...given, query: getQuery?.(given.request), body: await getBody?.(given.request) }
        : given;
    const result = await handle(input as Given & Input<Options>);
    if (result instanceof Response) return result;
    return gives ? Response.json(result, { status }) : new Response(null, { status });
  });
}

/** The route wrapper has received the body by now, within its own limit. */
function bodyReader(
  body: z.ZodType | string,
  isCheckedByService = false,
): (request: Request) => Promise<unknown> {
  if (typeof body === 'string') return receive;
  if (isCheckedByService) return readJson;
  return async (request) => parseInput(body, await readJson(request));
}
