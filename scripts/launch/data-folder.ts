import { randomBytes } from 'node:crypto';
import { existsSync, mkdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { z } from 'zod';
import { Failure } from '../bootstrap/lifetime.js';
import { lockFolder } from '../bootstrap/lock.js';

export const SECRETS_FILE = 'secrets.json';

const secretsShape = z.object({
  authSecret: z.string().min(32),
  databasePassword: z.string().min(1),
  demoPassword: z.string().min(1),
});

export type DataFolder = { postgresFolder: string; secrets: z.infer<typeof secretsShape> };

/** Long enough for a start that was just stopped to let go. */
const LOCK_PATIENCE_MS = 3000;

/** Makes `DATA_DIR` if need be, and holds it for the life of this process. */
export async function openDataFolder(dataDir: string): Promise<DataFolder> {
  const folder = resolve(dataDir);
  try {
    mkdirSync(folder, { recursive: true, mode: 0o700 });
    if (!(await lockFolder(folder, LOCK_PATIENCE_MS))) {
      throw new Failure(`Another Gatehouse is using ${folder}. Stop it, or set another DATA_DIR.`);
    }
    const postgresFolder = join(folder, 'postgres');
    if (!existsSync(join(folder, SECRETS_FILE))) writeSecrets(folder, postgresFolder);
    return { postgresFolder, secrets: readSecrets(join(folder, SECRETS_FILE)) };
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    if (!code) throw error;
    throw new Failure(`DATA_DIR ${folder} cannot be used (${code}). Set it to a folder you own.`);
  }
}

function writeSecrets(folder: string, postgresFolder: string): void {
  const file = join(folder, SECRETS_FILE);
  if (existsSync(postgresFolder)) {
    throw new Failure(`${file} is missing, and held the database's password. ${RESTORE}`);
  }
  const secrets = {
    authSecret: randomBytes(32).toString('hex'),
    databasePassword: randomBytes(32).toString('hex'),
    demoPassword: randomBytes(10)
      .toString('hex')
      .replace(/(.{5})(?!$)/g, '$1-'),
  };

  const ignore = join(folder, '.gitignore');
  if (!existsSync(ignore))
    writeFileSync(ignore, `${SECRETS_FILE}\npostgres/\nmailbox/\n.gitignore\n`);
  // Renamed into place, so that a crash cannot leave half a file.
  writeFileSync(`${file}.new`, JSON.stringify(secrets, null, 2), { mode: 0o600, flush: true });
  renameSync(`${file}.new`, file);
}

const RESTORE = 'Restore it, or set another DATA_DIR to start afresh.';

function readSecrets(file: string): DataFolder['secrets'] {
  const text = readFileSync(file, 'utf8');
  try {
    return secretsShape.parse(JSON.parse(text));
  } catch {
    throw new Failure(`${file} is damaged. ${RESTORE}`);
  }
}
