import { resolve } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { disconnect } from '@/server/database/client';
import { Problem } from '@/server/problem';
import type { GivenSettings } from '@/server/settings/parse';
import { Failure } from '../bootstrap/lifetime.js';
import { holdDataFolder, inUse, isDataFolder, readDataFolder } from '../launch/data-folder';
import { readSettings } from '../launch/settings';
import { runningPostgres, startPostgres } from '../postgres/embedded';
import { historyAt, pendingIn, UNFINISHED_RESTORE } from '../postgres/history';

/** For an app that holds the folder, and is still starting its database. */
const PATIENCE_MS = 15_000;

type Work<Result> = (url: string) => Promise<Result>;

/** `AUTH_SECRET`, or else the one that the first start generated. */
export function authSecretOf({ authSecret, dataDir }: GivenSettings): string {
  return authSecret ?? readDataFolder(existing(dataDir)).secrets.authSecret;
}

/** On `DATABASE_URL`, on the running app's embedded database, or on that one started for the moment. */
export async function withDatabase<Result>(
  { databaseUrl, dataDir }: GivenSettings,
  work: Work<Result>,
): Promise<Result> {
  if (databaseUrl) return work(databaseUrl);
  const { postgresFolder, secrets } = readDataFolder(existing(dataDir));

  for (const deadline = Date.now() + PATIENCE_MS; Date.now() < deadline; await sleep(100)) {
    const release = await holdDataFolder(dataDir, 0);
    if (release)
      return whileRunning(postgresFolder, secrets.databasePassword, work).finally(release);
    const url = await runningPostgres(postgresFolder, secrets.databasePassword);
    if (url) return work(url);
  }
  throw inUse(dataDir);
}

/** For a command that calls the app's services. Their refusals become failures. */
export function withServices<Result>(
  work: () => Promise<Result>,
  { needsMigrations = true } = {},
): Promise<Result> {
  const given = readSettings();
  return withDatabase(given, async (url) => {
    const history = await historyAt(url);
    if (history.isRestoring) throw new Failure(UNFINISHED_RESTORE);
    if ((needsMigrations || history.applied.length === 0) && pendingIn(history).length > 0)
      throw new Failure('The database has migrations pending. `npm start` applies them.');

    Object.assign(process.env, { DATABASE_URL: url, AUTH_SECRET: authSecretOf(given) });
    try {
      return await work();
    } catch (error) {
      throw error instanceof Problem ? new Failure(error.message) : error;
    } finally {
      await disconnect();
    }
  });
}

async function whileRunning<Result>(
  folder: string,
  password: string,
  work: Work<Result>,
): Promise<Result> {
  const { url, stop } = await startPostgres(folder, password);
  return work(url).finally(stop);
}

/** A mistyped `DATA_DIR` must not become a new, empty one. */
function existing(dataDir: string): string {
  if (isDataFolder(dataDir)) return dataDir;
  throw new Failure(
    `${resolve(dataDir)} holds no data that can be read. Run \`npm start\` once, or correct DATA_DIR.`,
  );
}
