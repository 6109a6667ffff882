import { logError } from '../log';
import { settings } from '../settings';
import { singleton } from '../singleton';
import { WholeTransactions } from './adapter';
import { Prisma, PrismaClient } from './generated/client';
import { FairPool, TIMEOUTS_MS, type Timeouts, withTerms } from './pool';

export type Transaction = Prisma.TransactionClient;

const PROBE_TIMEOUTS_MS = { ...TIMEOUTS_MS, connect: 2000, statement: 2000, grace: 0 };

export const pool = singleton(
  'pool',
  () => new FairPool(settings().databaseUrl, { total: 10, each: 4, whenSlow: 2, reserved: 2 }),
);

/** For session checks alone, which would otherwise wait in line behind a rush of sign-ins. */
export const lookupPool = singleton('lookup-pool', () => smallPool(4));

/** For health checks alone. */
export const probePool = singleton('probe-pool', () => smallPool(1, PROBE_TIMEOUTS_MS));

export const db = singleton(
  'prisma',
  () => new PrismaClient({ adapter: new WholeTransactions(pool()) }),
);

export type LockMode = 'alone' | 'shared';

type Ending = 'commit' | 'rollback';

/** `timeout` is in milliseconds, for work that may take longer than a request usually does. */
type Options = { timeout?: number; isolationLevel?: Prisma.TransactionIsolationLevel };

const sequels = singleton('sequels', () => new WeakMap<Transaction, [Ending, () => unknown][]>());

export async function transaction<Result>(
  work: (tx: Transaction) => Promise<Result>,
  options: Options = {},
): Promise<Result> {
  const planned: [Ending, () => unknown][] = [];
  let ending: Ending = 'rollback';
  try {
    const result = await begin(options, (tx) => {
      sequels().set(tx, planned);
      return work(tx);
    });
    ending = 'commit';
    return result;
  } finally {
    for (const [, sequel] of planned.filter(([when]) => when === ending)) {
      await Promise.resolve()
        .then(sequel)
        .catch((error: unknown) => logError(`What follows a ${ending} failed`, error));
    }
  }
}

/** For long reading that must see the database as of one moment. */
export function snapshot<Result>(
  read: (tx: Transaction) => Promise<Result>,
  timeout: number,
): Promise<Result> {
  return begin({ isolationLevel: 'RepeatableRead', timeout }, async (tx) => {
    // Compiling a statement with many subqueries takes PostgreSQL longer than running it.
    await tx.$executeRaw`SELECT set_config('transaction_read_only', 'on', true), set_config('jit', 'off', true)`;
    return read(tx);
  });
}

/** For what lies outside the database. Its failure is logged, and changes no result. */
export function following(tx: Transaction, ending: Ending, sequel: () => unknown): void {
  const planned = sequels().get(tx);
  if (!planned) throw new Error('This needs a transaction that `transaction` began.');
  planned.push([ending, sequel]);
}

/**
 * Waits for other transactions that took the same name, on any instance, unless both took it
 * `shared`. Ends with `tx`.
 */
export function lock(tx: Transaction, name: string, how: LockMode = 'alone'): Promise<void> {
  return lockAll(tx, [[name, how]]);
}

/** The same for several names, in one round trip and in the order given. */
export async function lockAll(tx: Transaction, locks: [string, LockMode][]): Promise<void> {
  const calls = locks.map(([name, how]) =>
    how === 'alone'
      ? Prisma.sql`pg_advisory_xact_lock(hashtextextended(${name}, 0))`
      : Prisma.sql`pg_advisory_xact_lock_shared(hashtextextended(${name}, 0))`,
  );
  await tx.$executeRaw`SELECT ${Prisma.join(calls)}`;
}

export async function disconnect(): Promise<void> {
  await db().$disconnect();
  await Promise.all([pool().end(), lookupPool().end(), probePool().end()]);
}

function begin<Result>(
  { timeout, isolationLevel }: Options,
  work: (tx: Transaction) => Promise<Result>,
): Promise<Result> {
  const { queue, connect, statement } = TIMEOUTS_MS;
  const run = async (tx: Transaction): Promise<Result> => {
    if (timeout) {
      await tx.$executeRaw`
        SELECT set_config(name, ${String(timeout)}, true)
        FROM unnest('{statement_timeout,lock_timeout,idle_in_transaction_session_timeout}'::text[]) name`;
    }
    return withTerms({ isNested: true, statementMs: undefined }, () => work(tx));
  };
  const limits = { isolationLevel, maxWait: queue + connect, timeout: timeout ?? statement };
  return withTerms({ statementMs: timeout }, () => db().$transaction(run, limits));
}

function smallPool(total: number, timeouts?: Timeouts): FairPool {
  return new FairPool(settings().databaseUrl, { total, each: total, reserved: 0 }, timeouts);
}
