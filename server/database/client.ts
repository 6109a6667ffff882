import { PrismaPg } from '@prisma/adapter-pg';
import pg from 'pg';
import { logError } from '../log';
import { settings } from '../settings';
import { singleton } from '../singleton';
import { type Prisma, PrismaClient } from './generated/client';

export type Transaction = Prisma.TransactionClient;

const CONNECT_TIMEOUT_MS = 5000;
const WORK_TIMEOUT_MS = 15_000;

export const pool = singleton('pool', () => newPool(10));

/** For session checks alone, which would otherwise wait in line behind a rush of sign-ins. */
export const lookupPool = singleton('lookup-pool', () => newPool(4));

export const db = singleton('prisma', () => new PrismaClient({ adapter: new PrismaPg(pool()) }));

type Ending = 'commit' | 'rollback';

const sequels = singleton('sequels', () => new WeakMap<Transaction, [Ending, () => unknown][]>());

export async function transaction<Result>(
  work: (tx: Transaction) => Promise<Result>,
): Promise<Result> {
  const planned: [Ending, () => unknown][] = [];
  let ending: Ending = 'rollback';
  try {
    const result = await db().$transaction(
      (tx) => {
        sequels().set(tx, planned);
        return work(tx);
      },
      { maxWait: CONNECT_TIMEOUT_MS, timeout: WORK_TIMEOUT_MS },
    );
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
  return db().$transaction(
    async (tx) => {
      // Compiling a statement with many subqueries takes PostgreSQL longer than running it.
      await tx.$executeRaw`SELECT set_config('transaction_read_only', 'on', true), set_config('jit', 'off', true)`;
      return read(tx);
    },
    { isolationLevel: 'RepeatableRead', maxWait: CONNECT_TIMEOUT_MS, timeout },
  );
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
export async function lock(
  tx: Transaction,
  name: string,
  how: 'alone' | 'shared' = 'alone',
): Promise<void> {
  await (how === 'alone'
    ? tx.$executeRaw`SELECT pg_advisory_xact_lock(hashtextextended(${name}, 0))`
    : tx.$executeRaw`SELECT pg_advisory_xact_lock_shared(hashtextextended(${name}, 0))`);
}

export async function disconnect(): Promise<void> {
  await db().$disconnect();
  await Promise.all([pool().end(), lookupPool().end()]);
}

function newPool(max: number): pg.Pool {
  return new pg.Pool({
    max,
    connectionString: settings().databaseUrl,
    connectionTimeoutMillis: CONNECT_TIMEOUT_MS,
    query_timeout: WORK_TIMEOUT_MS,
    // Prisma's adapter sends times without an offset, so any other zone would shift them.
    onConnect: (client) => client.query("SET TIME ZONE 'UTC'"),
  }).on('error', (error) => logError('An idle database connection was lost', error));
}
