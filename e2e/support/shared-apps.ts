import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { mkdirSync, mkdtempSync, rmSync } from 'node:fs';
import { createServer } from 'node:http';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { ROOT } from '@/scripts/bootstrap/checkout.js';
import { scratchDatabase } from '@/scripts/postgres/scratch';
import { sql } from '@/test/databases';
import { PASSWORD } from '@/test/factories';
import { NO_SETTINGS, TEST_SECRET } from '@/test/settings';
import { COPY } from './copy';
import { migratedDatabase } from './databases';
import { launch } from './launch';

/**
 * Playwright's global setup. It starts PostgreSQL, and then each app when a worker first asks for it
 * (see shared-app.ts), so that a run builds and starts only what its tests use.
 */
export default async function serveApps() {
  const postgres = await scratchDatabase();
  await sql(postgres.url, 'ALTER SYSTEM SET fsync = off');
  await sql(postgres.url, 'SELECT pg_reload_conf()');
  const folder = mkdtempSync(join(tmpdir(), 'gatehouse-e2e-'));
  const stops = [() => rmSync(folder, { recursive: true }), postgres.remove];

  // The variants of the fixture share a database, and each other product has one of its own.
  const groundOf = memoised(async (product) => {
    const E2E_DATA = join(folder, product);
    mkdirSync(E2E_DATA);
    const DATABASE_URL = await migratedDatabase(postgres.url);
    return { DATABASE_URL, AUTH_SECRET: TEST_SECRET, E2E_DATA };
  });

  const appOf = memoised(async (name) => {
    const [product, variant] = name.split('/');
    const ground = await groundOf(product);
    const issuer = product === 'fixture' && !variant ? await issuerSettings(stops) : {};
    const settings = {
      ...ground,
      ...issuer,
      DATA_DIR: join(ground.E2E_DATA, variant || 'shared'),
      DEMO_PASSWORD: PASSWORD,
      // The tests stand in for a proxy, so that each has a client address of its own.
      TRUSTED_PROXIES: '127.0.0.1,::1',
      LOCATION_HEADERS: 'x-latitude,x-longitude',
      E2E_VARIANT: variant,
      E2E_PRODUCT: product,
    };
    const app = await launch(settings, [], 'start', product === 'real' ? ROOT : COPY);
    if (app.exitCode() !== null)
      throw new Error(`The app did not start.\n${app.output}${app.errors}`);
    stops.push(app.stop);
    return { ...ground, APP_URL: app.url, E2E_ISSUER: issuer.OIDC_ISSUER };
  });

  // An answer holds the database's password, so only those who know this path get one.
  const path = `/${randomUUID()}/`;
  const starts = [];
  const server = createServer(({ url }, response) => {
    if (!url.startsWith(path)) return response.writeHead(404).end();
    const answer = (variables) => response.end(JSON.stringify(variables));
    starts.push(appOf(url.slice(path.length)).then(answer, giveUp));
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  process.env.E2E_APPS = `http://127.0.0.1:${server.address().port}${path}`;
  Object.assign(process.env, NO_SETTINGS);

  return async () => {
    server.close().closeAllConnections();
    await Promise.all(starts);
    for (const stop of stops.toReversed()) await stop();
  };
}

/** Ends the run with the reason, once. Otherwise every test would fail with it in turn. */
const giveUp = memoised((error) => {
  console.error(error.message);
  process.emit('SIGINT');
  return error;
});

async function issuerSettings(stops) {
  const { CLIENT, startIssuer } = await import('@/test/issuer');
  const issuer = await startIssuer();
  stops.push(() => issuer.stop());
  return {
    OIDC_NAME: 'Example ID',
    OIDC_ISSUER: issuer.url,
    OIDC_CLIENT_ID: CLIENT.clientId,
    OIDC_CLIENT_SECRET: CLIENT.clientSecret,
    OIDC_TRUSTS_EMAIL: 'true',
  };
}

function memoised(make) {
  const made = new Map();
  return (key) => made.get(key) ?? made.set(key, make(key)).get(key);
}
