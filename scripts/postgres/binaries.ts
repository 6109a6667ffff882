import { spawnSync } from 'node:child_process';
import { chmodSync, cpSync, lstatSync, mkdtempSync, readdirSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Failure } from '../bootstrap/lifetime.js';

export type Account = { uid: number; gid: number };

export type Binaries = { bin: string; dispose(): void };

/** PostgreSQL refuses to run as root, so root lends it an account that the system already has. */
export function unprivilegedAccount(): Account | undefined {
  if (process.getuid?.() !== 0) return undefined;
  for (const name of ['postgres', 'nobody']) {
    const [uid, gid] = ['-u', '-g'].map((flag) => Number(spawnSync('id', [flag, name]).stdout));
    if (uid && gid) return { uid, gid };
  }
  throw new Failure('PostgreSQL cannot run as root. Add a "postgres" user, or set DATABASE_URL.');
}

/** The programs where they are, or a copy when a private parent folder hides them from the account. */
export function runnableBinaries(
  native: string,
  account: Account | undefined,
  cluster: string,
): Binaries {
  if (runs(native, account)) return { bin: join(native, 'bin'), dispose() {} };
  if (!runs(native, undefined)) {
    throw new Failure(
      'The embedded PostgreSQL does not run here. Try `npm rebuild --ignore-scripts=false`, or set DATABASE_URL.',
    );
  }

  const prefix = `${cluster}-bin-`;
  removeOldCopies(prefix);
  const copy = mkdtempSync(join(tmpdir(), prefix));
  const dispose = (): void => rmSync(copy, { recursive: true, force: true });
  cpSync(native, copy, { recursive: true, verbatimSymlinks: true });
  // A strict umask may have left the originals readable by root alone.
  for (const path of ['.', ...readdirSync(copy, { recursive: true, encoding: 'utf8' })]) {
    chmodSync(join(copy, path), 0o755);
  }
  if (runs(copy, account)) return { bin: join(copy, 'bin'), dispose };

  dispose();
  throw new Failure(`PostgreSQL cannot be run from ${tmpdir()}. Set TMPDIR, or DATABASE_URL.`);
}

/** A killed start leaves its copy behind. Anyone can make such a name, so only root's go. */
function removeOldCopies(prefix: string): void {
  for (const name of readdirSync(tmpdir()).filter((entry) => entry.startsWith(prefix))) {
    const path = join(tmpdir(), name);
    if (lstatSync(path).uid === 0) rmSync(path, { recursive: true });
  }
}

export function runs(native: string, account: Account | undefined): boolean {
  return spawnSync(join(native, 'bin', 'postgres'), ['--version'], account).status === 0;
}
