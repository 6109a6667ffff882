import { randomUUID } from 'node:crypto';
import type { IncomingMessage, ServerResponse } from 'node:http';
import { RETRY_AFTER } from '../health';
import { singleton } from '../singleton';

// Next answers 500 for a page that throws, and gives it no way to choose. So the listener keeps each
// page's response within reach, by an id that it hands on in a header.
const ID = 'x-gatehouse-response';

const open = singleton('open-responses', () => new Map<string, { isOutage: boolean }>());

export function watchForOutage({ headers }: IncomingMessage, response: ServerResponse): void {
  const [id, watch] = [randomUUID(), { isOutage: false }];
  headers[ID] = id;
  open().set(id, watch);
  response.once('close', () => open().delete(id));

  const { writeHead } = response;
  response.writeHead = (status: number, ...rest: unknown[]) => {
    const isOutage = status === 500 && watch.isOutage;
    if (isOutage) response.setHeader('retry-after', RETRY_AFTER);
    return Reflect.apply(writeHead, response, [isOutage ? 503 : status, ...rest]);
  };
}

export function noteOutage(headers: Pick<Headers, 'get'>): void {
  const watch = open().get(headers.get(ID) ?? '');
  if (watch) watch.isOutage = true;
}
