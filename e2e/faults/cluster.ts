import { spawnSync } from 'node:child_process';
import { chmodSync, mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect } from '@playwright/test';
import { Agent, request } from 'undici';
import { parse } from 'yaml';
import { ROOT } from '@/scripts/bootstrap/checkout.js';
import { freePort } from '@/scripts/launch/ports';
import { startPostgres } from '@/scripts/postgres/embedded';
import { hashPassword } from '@/server/accounts/passwords';
import { sql } from '@/test/databases';
import { newClient, PASSWORD } from '@/test/factories';
import { startRedis } from '@/test/redis';
import { startSmtp } from '@/test/servers';
import { TEST_SECRET } from '@/test/settings';
import { launch } from '../support/launch';
import { HOST, startNginx } from './nginx';

export const METRICS_KEY = 'a key that only the tests ever scrape with';

export const DATABASE_PASSWORD = 'the-database-password';

/** Each user's id, and their role in the tenant `acme`. */
const MEMBERS = { admin: 'admin', viewer: 'viewer', deputy: 'viewer', visitor: 'viewer' };

/** The arguments of the `node` command on the Dockerfile's line that begins so. */
export function dockerCommand(instruction) {
  const line = new RegExp(`^${instruction} .*?\\["node", (.*)]$`, 'm');
  return JSON.parse(`[${line.exec(readFileSync(join(ROOT, 'Dockerfile'), 'utf8'))[1]}]`);
}

/** Two instances in production mode behind nginx, on one PostgreSQL, Redis and SMTP server. All on loopback. */
export async function startCluster(onStop) {
  const folder = mkdtempSync(join(tmpdir(), 'gatehouse-cluster-'));
  chmodSync(folder, 0o755);
  onStop(() => rmSync(folder, { recursive: true, force: true, maxRetries: 5 }));

  const [postgres, redis, smtp] = [
    await restartable(folder),
    await startRedis(),
    await startSmtp(),
  ];
  for (const stop of [postgres.stop, redis.remove, smtp.stop]) onStop(stop);

  const settings = {
    ...composeSettings(postgres.url),
    ...{ REDIS_URL: redis.url, SMTP_URL: smtp.url, AUTH_SECRET: TEST_SECRET, METRICS_KEY },
    ...{ LISTEN_ADDRESS: '127.0.0.1', TRUSTED_PROXIES: '127.0.0.1' },
  };
  const ports = [await freePort(), await freePort()];
  const runs = [];
  const instances = ports.map((port) => ({
    url: `http://127.0.0.1:${port}`,
    async start() {
      const [script, command] = dockerCommand('CMD');
      expect(script).toBe('scripts/run.js');
      this.app = await launch({ ...settings, PORT: String(port) }, [], command);
      runs.push(this.app);
      expect(this.app.exitCode(), this.app.output + this.app.errors).toBeNull();
    },
  }));
  onStop(() => Promise.all(runs.map((app) => app.stop())));
  // Together, on a database with no tables.
  await Promise.all(instances.map((instance) => instance.start()));
  await addMembers(postgres.url);

  const nginx = await startNginx(folder, ports);
  const dispatcher = new Agent({ connect: { ca: nginx.ca }, headersTimeout: 60_000 });
  for (const stop of [nginx.stop, () => dispatcher.destroy()]) onStop(stop);
  const send = senderOn(dispatcher, nginx);
  await expect.poll(async () => (await send('GET /api/health')).status).toBe(200);
  return { postgres, redis, smtp, nginx, instances, runs, send };
}

/** What compose.yaml gives the app, with the database here in place of its own. */
function composeSettings(databaseUrl) {
  const { environment } = parse(readFileSync(join(ROOT, 'compose.yaml'), 'utf8')).services.app;
  return { ...environment, APP_URL: `https://${HOST}`, DATABASE_URL: databaseUrl };
}

async function restartable(folder) {
  const [path, port] = [join(folder, 'postgres'), await freePort()];
  let server = await startPostgres(path, DATABASE_PASSWORD, { port });
  const postmaster = () =>
    Number(readFileSync(join(path, 'data', 'postmaster.pid'), 'utf8').split('\n')[0]);
  return {
    url: server.url,
    stop: () => server.stop(),
    /** Every process of it stands still, with its connections open, until `during` is over. */
    async hang(during) {
      const pids = [postmaster()];
      const signal = (name) => spawnSync('kill', [name, ...pids]);
      signal('-STOP');
      const children = spawnSync('pgrep', ['-P', pids[0]], { encoding: 'utf8' });
      pids.push(...children.stdout.trim().split('\n'));
      signal('-STOP');
      await during().finally(() => signal('-CONT'));
    },
    /** As in a power cut, nothing is written on the way down. */
    async crash() {
      process.kill(postmaster(), 'SIGQUIT');
      await server.crashed;
      await server.stop();
    },
    async start() {
      server = await startPostgres(path, DATABASE_PASSWORD, { port });
    },
  };
}

async function addMembers(url) {
  const hash = await hashPassword(PASSWORD);
  await sql(
    url,
    `INSERT INTO "Tenant" (id, slug, name) VALUES ('acme', 'acme', 'Acme'), ('other', 'other', 'Other')`,
  );
  for (const [id, role] of Object.entries(MEMBERS)) {
    await sql(
      url,
      `WITH account AS (
        INSERT INTO "User" (id, email, name, "passwordHash", "emailProvenAt") VALUES ($1, $1 || '@example.test', $1, $2, now())
      ), member AS (INSERT INTO "Membership" ("tenantId", "userId") VALUES ('acme', $1))
      INSERT INTO "RoleAssignment" (id, "tenantId", "userId", "roleId") VALUES ($1, 'acme', $1, $3)`,
      [id, hash, role],
    );
  }
  await sql(
    url,
    `INSERT INTO "Membership" ("tenantId", "userId") VALUES ('other', 'visitor');
    INSERT INTO "RoleAssignment" (id, "tenantId", "userId", "roleId") VALUES ('sole', 'other', 'visitor', 'admin')`,
  );
}

/** Through nginx, unless it is `to` an instance. The status is 0 when no answer came. */
function senderOn(dispatcher, nginx) {
  return async (route, { token, body, to = nginx, headers } = {}) => {
    const [method, path] = route.split(' ');
    try {
      const answer = await request(to.url + path, {
        ...{ method, dispatcher, body: body && JSON.stringify(body) },
        headers: {
          host: HOST,
          'x-forwarded-for': newClient().address,
          ...(token && { authorization: `Bearer ${token}` }),
          ...headers,
        },
      });
      const text = await answer.body.text();
      const isJson = answer.headers['content-type']?.includes('json');
      return {
        status: answer.statusCode,
        headers: answer.headers,
        body: isJson ? JSON.parse(text) : text,
      };
    } catch (error) {
      return { status: 0, body: error.message };
    }
  };
}
