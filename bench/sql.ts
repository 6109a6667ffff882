import pg from 'pg';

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
