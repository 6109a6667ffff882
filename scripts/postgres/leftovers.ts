import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';

const PATIENCE_MS = 30_000;

/**
 * Deals with what `kill -9` left: a server that lives on, or a lock file whose process id now
 * belongs to a zombie or another program. The caller holds the folder, so no live app needs either.
 */
export async function clearLeftovers(dataFolder: string, clusterName: string): Promise<void> {
  const lockFile = join(dataFolder, 'postmaster.pid');
  if (!existsSync(lockFile)) return;
  const pid = Number.parseInt(readFileSync(lockFile, 'utf8'), 10);

  const isOurs = (): boolean => commandOf(pid).includes(clusterName);
  if (isOurs()) process.kill(pid, 'SIGINT');
  const deadline = Date.now() + PATIENCE_MS;
  while (isOurs() && Date.now() < deadline) await sleep(50);

  // If it is some other PostgreSQL, the lock stays and our own start reports it.
  if (!/postgres(\0|\s|$)/.test(commandOf(pid))) rmSync(lockFile, { force: true });
}

/** Empty for a process that has ended. */
function commandOf(pid: number): string {
  if (!(pid > 0)) return '';
  if (process.platform !== 'linux') {
    return (
      spawnSync('ps', ['-o', 'command=', '-p', String(pid)], { encoding: 'utf8' }).stdout ?? ''
    );
  }
  try {
    return readFileSync(`/proc/${pid}/cmdline`, 'utf8');
  } catch {
    return '';
  }
}
