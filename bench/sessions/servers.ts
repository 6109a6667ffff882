import { spawn } from 'node:child_process';
import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { ROOT, unlessCurrent } from '@/scripts/bootstrap/checkout.js';
import { next, npm, prisma } from '@/scripts/bootstrap/children.js';
import { Failure, onShutdown } from '@/scripts/bootstrap/lifetime.js';
import { step } from '@/scripts/bootstrap/progress.js';
import { freePort } from '@/scripts/launch/ports';
import { NO_SETTINGS } from '@/server/settings/parse';

export type Server = { url: string; port: number; stop(): Promise<void> };

const PEER = join(ROOT, 'bench', 'sessions', 'peer');
const PEER_SCHEMA = ['--schema', join(PEER, 'schema.prisma')];

/** As `npm start` runs it. */
export async function startGatehouse(databaseUrl: string): Promise<Server> {
  const DATA_DIR = mkdtempSync(join(tmpdir(), 'gatehouse-bench-'));
  onShutdown(() => rmSync(DATA_DIR, { recursive: true, force: true }));
  const env = { ...NO_SETTINGS, DATA_DIR, DATABASE_URL: databaseUrl };
  return start(['scripts/run.js', 'start'], env, await freePort());
}

/** Makes its tables in the database, and builds it. */
export async function preparePeer(databaseUrl: string): Promise<void> {
  const lockFile = join(PEER, 'package-lock.json');
  await unlessCurrent(join(PEER, 'node_modules', '.inputs'), [lockFile], () =>
    step('Installing Better Auth', () => npm(['ci', '--prefix', PEER, '--no-audit', '--no-fund'])),
  );
  await step('Building the peer', async () => {
    const env = peerSettings(databaseUrl, randomUUID(), 3000);
    await prisma(['generate', ...PEER_SCHEMA]);
    await prisma(['db', 'push', ...PEER_SCHEMA], { env });
    await next(['build', PEER], { env });
  });
}

export async function startPeer(databaseUrl: string, secret: string): Promise<Server> {
  const port = await freePort();
  const command = ['node_modules/next/dist/bin/next', 'start', PEER, '--hostname', '127.0.0.1'];
  return start(command, peerSettings(databaseUrl, secret, port), port);
}

function peerSettings(databaseUrl: string, secret: string, port: number): Record<string, string> {
  return {
    NODE_ENV: 'production',
    DATABASE_URL: databaseUrl,
    BETTER_AUTH_SECRET: secret,
    BETTER_AUTH_URL: `http://127.0.0.1:${port}`,
  };
}

async function start(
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
  return { url, port, stop };
}
