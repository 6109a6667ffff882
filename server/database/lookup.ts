import { setImmediate } from 'node:timers';
import { isStorable } from '@/lib/text';
import { lookupPool } from './client';

/** Small, so that PostgreSQL works on one batch while this process gathers the next. */
const BATCH = 8;

/**
 * For what every request reads. `select` finds at most one row for `key`. It is prepared once a
 * connection, and requests that arrive together share a round trip. Nothing is cached, and no
 * request joins a query that has been sent, so each sees all that was committed before it came.
 */
export function lookup<Row extends object>(
  name: string,
  select: string,
): (key: string) => Promise<Row | undefined> {
  // The subqueries hide the batch's size and keep the join a loop, so one plan serves every batch.
  const text = `
    SELECT at::int - 1 AS at, found.*
    FROM unnest((SELECT $1::text[])) WITH ORDINALITY given(key, at), LATERAL (${select} LIMIT 1) found`;

  type Batch = { keys: string[]; send(): void; rows: Promise<(Row & { at: number })[]> };
  let open: Batch | undefined;

  function newBatch(): Batch {
    const keys: string[] = [];
    let send = (): void => {};
    const rows: Batch['rows'] = new Promise((resolve) => {
      send = () => {
        if (open?.keys !== keys) return;
        open = undefined;
        resolve(
          lookupPool()
            .query({ name, text, values: [keys] })
            .then(({ rows }) => rows),
        );
      };
    });
    setImmediate(send);
    return { keys, send, rows };
  }

  return async (key) => {
    // It would fail the others in its batch.
    if (!isStorable(key)) return undefined;
    open ??= newBatch();
    const { keys, send, rows } = open;
    const at = keys.push(key) - 1;
    if (keys.length === BATCH) send();
    return (await rows).find((row) => row.at === at);
  };
}
