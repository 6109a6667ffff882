import { PrismaPg } from '@prisma/adapter-pg';
import pg from 'pg';
import { logError } from '../log';
import { settings } from '../settings';
import { singleton } from '../singleton';
import { type Prisma, PrismaClient } from './generated/client';

export type Transaction = Prisma.TransactionClient;

const CONNECT_TIMEOUT_MS = 5000;
const WORK_TIMEOUT_MS = 15_000;

export const pool = singleton('pool', () =>
  new pg.Pool({
    connectionString: settings().databaseUrl,
    connectionTimeoutMillis: CONNECT_TIMEOUT_MS,
    query_timeout: WORK_TIMEOUT_MS,
    // Prisma's adapter sends times without an offset, so any other zone would shift them.
    onConnect: (client) => client.query("SET TIME ZONE 'UTC'"),
  }).on('error', (error) => logError('An idle database connection was lost', error)),
);

export const db = singleton('prisma', () => new PrismaClient({ adapter: new PrismaPg(pool()) }));

export function transaction<Result>(work: (tx: Transaction) => Promise<Result>): Promise<Result> {
  return db().$transaction(work, { maxWait: CONNECT_TIMEOUT_MS, timeout: WORK_TIMEOUT_MS });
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
  await pool().end();
}
