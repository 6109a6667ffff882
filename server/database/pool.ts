import { AsyncLocalStorage } from 'node:async_hooks';
import type { Socket } from 'node:net';
import pg from 'pg';
import { logError } from '../log';
import { singleton } from '../singleton';
import { HUNG, POOL_EXHAUSTED } from './faults';
import { type ShareLimits, Shares } from './shares';

export type Timeouts = {
  /** To open a connection. */
  connect: number;
  /** For a connection to come free. */
  queue: number;
  lock: number;
  /** For a statement, and for a pause in a transaction. */
  statement: number;
  /** How much longer we wait for PostgreSQL to report that, before we take it for hung. */
  grace: number;
};

export const TIMEOUTS_MS: Timeouts = {
  connect: 5000,
  queue: 10_000,
  lock: 10_000,
  statement: 15_000,
  grace: 3000,
};

/** Whose share a connection counts against, and for long work how long a statement may take. */
type Terms = { owner?: string; statementMs?: number; isNested?: boolean };

type Release = pg.PoolClient['release'];

type Connected = (
  error: Error | undefined,
  client: pg.PoolClient | undefined,
  done: Release,
) => void;

const terms = singleton('connection-terms', () => new AsyncLocalStorage<Terms>());

/** The terms hold for each connection that `work` takes. Those left out stay as they are. */
export function withTerms<Result>(given: Terms, work: () => Result): Result {
  return terms().run({ ...terms().getStore(), ...given }, work);
}

export function currentOwner(): string | undefined {
  return terms().getStore()?.owner;
}

/**
 * A pool that no tenant can fill, and that reuses only a connection that is idle.
 *
 * PostgreSQL itself ends what takes too long. The driver's `query_timeout` would only stop waiting,
 * and leave the statement running and its transaction open.
 */
export class FairPool extends pg.Pool {
  readonly shares: Shares;

  constructor(
    connectionString: string,
    limits: ShareLimits,
    private readonly timeouts: Timeouts = TIMEOUTS_MS,
  ) {
    super({
      max: limits.total,
      connectionString,
      connectionTimeoutMillis: timeouts.connect,
      onConnect: (client) => prepare(client as pg.Client, timeouts),
    });
    this.shares = new Shares(limits);
    this.on('error', (error) => logError('An idle database connection was lost', error));
  }

  override connect(): Promise<pg.PoolClient>;
  override connect(then: Connected): void;
  override connect(then?: Connected): Promise<pg.PoolClient> | undefined {
    const lending = this.#lend();
    if (!then) return lending;
    lending.then(
      (client) => then(undefined, client, client.release),
      (error: Error) => then(error, undefined, () => {}),
    );
  }

  async #lend(): Promise<pg.PoolClient> {
    const { isNested, statementMs = this.timeouts.statement } = terms().getStore() ?? {};
    // A transaction's second connection is outside the share, or a tenant's could wait for each other.
    const owner = isNested ? undefined : currentOwner();
    if (!(await this.shares.take(owner, this.timeouts.queue))) throw new Error(POOL_EXHAUSTED);
    const client = await super.connect().catch((error: unknown) => {
      this.shares.give(owner);
      throw error;
    });

    const [{ release }, lentAt] = [client, performance.now()];
    const socket = socketOf(client).setTimeout(statementMs + this.timeouts.grace);
    client.release = (fault) => {
      socket.setTimeout(0);
      // Closing it rolls back whatever is open.
      release(fault || client.getTransactionStatus() !== 'I');
      this.shares.give(owner, performance.now() - lentAt);
    };
    return client;
  }
}

async function prepare(client: pg.Client, { connect, lock, statement }: Timeouts): Promise<void> {
  const socket = socketOf(client).setTimeout(connect);
  socket.on('timeout', () => {
    // Silence is fine while nothing is asked. The next statement starts the timer again.
    if (!('readyForQuery' in client && client.readyForQuery)) socket.destroy(new Error(HUNG));
  });
  // Whoever holds it learns of the error from their statement. Unheard, it would end the process.
  client.on('error', () => {});
  // Prisma's adapter sends times without an offset, so any other zone would shift them. Without
  // parallel workers a connection uses one core, so a share of connections is a share of those too.
  await client.query(`
    SET TIME ZONE 'UTC';
    SET max_parallel_workers_per_gather = 0;
    SET lock_timeout = ${lock};
    SET statement_timeout = ${statement};
    SET idle_in_transaction_session_timeout = ${statement}`);
  socket.setTimeout(0);
}

function socketOf(client: pg.ClientBase): Socket {
  return (client as pg.Client).connection.stream as Socket;
}
