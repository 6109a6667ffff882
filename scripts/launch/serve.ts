import { createServer } from 'node:http';
import { createListener } from '@/server/http/listener';
import type { Settings } from '@/server/settings';
import { ROOT } from '../bootstrap/checkout.js';
import { onShutdown } from '../bootstrap/lifetime.js';
import { closeAll, listen } from './ports';

const DRAIN_MS = 3000;

/** Longer than a load balancer's usual 60 s, so that it never reuses a connection as we close it. */
const KEEP_ALIVE_MS = 65_000;

/** Serves Next from this process. `next start` would hide the socket, and so the client's address. */
export async function serve(settings: Settings, dev: boolean): Promise<void> {
  // Next reads this as it loads.
  Object.assign(process.env, { NODE_ENV: dev ? 'development' : 'production' });
  const { default: next } = await import('next');
  // Next takes hot reload's socket from one server, and local mode has two. This one relays both.
  const httpServer = createServer();
  const app = next({ dev, dir: ROOT, hostname: 'localhost', port: settings.port, httpServer });
  await app.prepare();

  const listener = createListener(app.getRequestHandler());
  const servers = await listen(settings, () =>
    createServer({ keepAliveTimeout: KEEP_ALIVE_MS }, listener),
  );
  for (const server of dev ? servers : []) {
    server.on('upgrade', (...upgrade) => httpServer.emit('upgrade', ...upgrade));
  }

  onShutdown(async () => {
    const drained = new Promise((resolve) => setTimeout(resolve, DRAIN_MS));
    await Promise.race([closeAll(servers), drained]);
    await app.close();
  });
}
