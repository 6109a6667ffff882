import { randomUUID } from 'node:crypto';
import { join } from 'node:path';
import { ROOT, unlessCurrent } from '@/scripts/bootstrap/checkout.js';
import { next, npm, prisma } from '@/scripts/bootstrap/children.js';
import { step } from '@/scripts/bootstrap/progress.js';
import { freePort } from '@/scripts/launch/ports';
import { type Server, startServer } from '../servers';

const PEER = join(ROOT, 'bench', 'sessions', 'peer');
const PEER_SCHEMA = ['--schema', join(PEER, 'schema.prisma')];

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
  return startServer(command, peerSettings(databaseUrl, secret, port), port);
}

function peerSettings(databaseUrl: string, secret: string, port: number): Record<string, string> {
  return {
    NODE_ENV: 'production',
    DATABASE_URL: databaseUrl,
    BETTER_AUTH_SECRET: secret,
    BETTER_AUTH_URL: `http://127.0.0.1:${port}`,
  };
}
