import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { ROOT } from '@/scripts/bootstrap/checkout.js';
import { Failure, onShutdown } from '@/scripts/bootstrap/lifetime.js';
import { freePort } from '@/scripts/launch/ports';
import { NO_SETTINGS } from '@/server/settings/parse';

export type Server = { url: string; port: number; pid: number; stop(): Promise<void> };

/** As `npm start` runs it. */
export async function startGatehouse(databaseUrl: string): Promise<Server> {
  const DATA_DIR = mkdtempSync(join(tmpdir(), 'gatehouse-bench-'));
  onShutdown(() => rmSync(DATA_DIR, { recursive: true, force: true }));
  const env = { ...NO_SETTINGS, DATA_DIR, DATABASE_URL: databaseUrl, TRUSTED_PROXIES: '127.0.0.1' };
  return startServer(['scripts/run.js', 'start'], env, await freePort());
}

export async function startServer(
  command: string[],
  env: Record<string, string>,
  port: number,
): Promise<Server> {
  const child = spawn(process.execPath, command, {
    cwd: ROOT,
    env: { ...process.env, ...env, PORT: String(port) },
    stdio: ['ignore', 'ignore', 'inherit'],
  });
  const stop = async (): Promise<void> => {
    if (child.kill('SIGINT')) await once(child, 'exit');
  };
  onShutdown(stop);

  const url = `http://127.0.0.1:${port}`;
  while (!(await fetch(`${url}/api/health`).catch(() => null))) {
    if (child.exitCode !== null) throw new Failure(`${command[0]} did not start.`);
    await sleep(200);
  }
  return { url, port, pid: child.pid ?? 0, stop };
}
