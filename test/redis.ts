import { type ChildProcess, spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { freePort } from '@/scripts/launch/ports';

/** A server of the caller's own. Its data outlasts `stop` and `start`, until `remove`. */
export async function startRedis() {
  const [port, folder] = [await freePort(), mkdtempSync(join(tmpdir(), 'gatehouse-redis-'))];
  const options = { port, dir: folder, bind: '127.0.0.1', appendonly: 'yes', save: '' };
  const flags = Object.entries(options).flatMap(([name, value]) => [`--${name}`, String(value)]);
  let child: ChildProcess;
  const redis = {
    url: `redis://127.0.0.1:${port}`,
    start: () =>
      new Promise((resolve, reject) => {
        let output = '';
        child = spawn('redis-server', flags, { stdio: ['ignore', 'pipe', 'inherit'] });
        child.once('exit', () => reject(new Error(`Redis did not start.\n${output}`)));
        child.stdout.on('data', (text) => {
          output += text;
          if (output.includes('Ready to accept connections')) resolve();
        });
      }),
    hang: () => child.kill('SIGSTOP'),
    wake: () => child.kill('SIGCONT'),
    async stop() {
      redis.wake();
      if (child.kill('SIGTERM')) await once(child, 'exit');
    },
    async remove() {
      await redis.stop();
      rmSync(folder, { recursive: true, force: true });
    },
  };
  await redis.start();
  return redis;
}
