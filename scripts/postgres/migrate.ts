import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import pg from 'pg';
import { ROOT } from '../bootstrap/checkout.js';
import { prisma } from '../bootstrap/children.js';
import { Failure } from '../bootstrap/lifetime.js';
import { step } from '../bootstrap/progress.js';

export const MIGRATIONS = join(ROOT, 'prisma', 'migrations');

const TIMEOUT_MS = 5000;

const CURES: Record<string, string> = {
  '28P01': 'Check the user and password in DATABASE_URL.',
  '28000': 'Check the user and password in DATABASE_URL.',
  '3D000': 'Create that database, or name another in DATABASE_URL.',
};

/** Applies what is pending. Prisma takes seconds to find that nothing is, so this looks first. */
export async function migrate(url: string): Promise<void> {
  const applied = await appliedMigrations(url);
  const isPending = readdirSync(MIGRATIONS, { withFileTypes: true }).some(
    (entry) => entry.isDirectory() && !applied.includes(entry.name),
  );
  if (!isPending) return;
  await step('Applying migrations', () =>
    prisma(['migrate', 'deploy'], { env: { DATABASE_URL: url } }),
  );
}

async function appliedMigrations(url: string): Promise<string[]> {
  let client: pg.Client | undefined;
  try {
    client = new pg.Client({
      connectionString: url,
      connectionTimeoutMillis: TIMEOUT_MS,
      query_timeout: TIMEOUT_MS,
    });
    await client.connect();
    return await readHistory(client);
  } catch (error) {
    throw error instanceof Failure ? error : unreachable(url, error as NodeJS.ErrnoException);
  } finally {
    void client?.end();
  }
}

async function readHistory(client: pg.Client): Promise<string[]> {
  const { rows } = await client.query<{ encoding: string; history: string | null }>(
    `SELECT current_setting('server_encoding') AS encoding, to_regclass('_prisma_migrations') AS history`,
  );
  if (rows[0]?.encoding !== 'UTF8') {
    throw new Failure(
      `The database is not in UTF-8. Point DATABASE_URL at one made with ENCODING 'UTF8'.`,
    );
  }
  if (!rows[0].history) return [];

  const finished = await client.query<{ name: string }>(
    'SELECT migration_name AS name FROM _prisma_migrations WHERE finished_at IS NOT NULL',
  );
  return finished.rows.map(({ name }) => name);
}

/** Names the host, never the whole address, which holds the password. */
function unreachable(url: string, { code = '', message }: NodeJS.ErrnoException): Failure {
  const { host } = new URL(url);
  const cure = CURES[code];
  if (cure) return new Failure(`The database at ${host} refused: ${message}. ${cure}`);
  return new Failure(
    `The database at ${host} does not answer (${message || code}). Start it, or correct DATABASE_URL.`,
  );
}
