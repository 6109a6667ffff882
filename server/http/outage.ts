import { randomUUID } from 'node:crypto';
import type { IncomingMessage, ServerResponse } from 'node:http';
import type { Problem } from '../problem';
import { RETRY_AFTER } from '../problem';
import { singleton } from '../singleton';

// Next answers 500 for a page that throws, and gives it no way to choose. So the listener keeps each
// page's response within reach, by an id that it hands on in a header.
const ID = 'x-gatehouse-response';

type Watch = { status?: number; retryAfter?: number };

const open = singleton('open-responses', () => new Map<string, Watch>());

export function watchForOutage({ headers }: IncomingMessage, response: ServerResponse): void {
  const [id, watch] = [randomUUID(), {} as Watch];
  headers[ID] = id;
  open().set(id, watch);
  response.once('close', () => open().delete(id));

  const { writeHead } = response;
  response.writeHead = (status: number, ...rest: unknown[]) => {
    const instead = status === 500 ? watch.status : undefined;
    if (instead) response.setHeader('retry-after', watch.retryAfter ?? RETRY_AFTER);
    return Reflect.apply(writeHead, response, [instead ?? status, ...rest]);
  };
}

/** The page's status is then 503, or that of `problem`. */
export function noteOutage(headers: Pick<Headers, 'get'>, problem?: Problem): void {
  const watch = open().get(headers.get(ID) ?? '');
  if (watch)
    Object.assign(watch, {
      status: problem?.status ?? 503,
      retryAfter: problem?.details.retryAfter,
    });
}
