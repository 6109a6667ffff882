import { randomUUID } from 'node:crypto';
import pg from 'pg';
import { scratchDatabase } from '@/scripts/postgres/scratch';
import { disconnect } from '@/server/database/client';
import { NO_SETTINGS } from '@/server/settings/parse';

/** On a connection of its own, since the app's give up on a statement after 15 s. */
export async function runSql(url: string, ...batches: string[]): Promise<void> {
  const client = new pg.Client(url);
  await client.connect();
  try {
    for (const statements of batches) await client.query(statements);
  } finally {
    await client.end();
  }
}

/** Leaves PostgreSQL nothing to catch up on while it is measured. */
export function fill(url: string, statements: string): Promise<void> {
  return runSql(url, statements, 'VACUUM ANALYZE', 'CHECKPOINT');
}

/** For a benchmark that calls the services in this process. */
export async function onOwnDatabase<Result>(
  work: (url: string) => Promise<Result>,
): Promise<Result> {
  const { url, remove } = await scratchDatabase();
  Object.assign(process.env, NO_SETTINGS, { DATABASE_URL: url, AUTH_SECRET: randomUUID() });
  try {
    return await work(url);
  } finally {
    await disconnect();
    await remove();
  }
}
