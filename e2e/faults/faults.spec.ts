import { spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { request } from 'node:http';
import { connect } from 'node:net';
import { expect } from '@playwright/test';
import pg from 'pg';
import { ROOT } from '@/scripts/bootstrap/checkout.js';
import { sql } from '@/test/databases';
import { PASSWORD } from '@/test/factories';
import { TEST_SECRET } from '@/test/settings';
import { DATABASE_PASSWORD, dockerCommand, METRICS_KEY } from './cluster';
import { test } from './fixtures';
import { expectNothingLost, signIn } from './load';

/** How often to go through the faults. */
const ROUNDS = Number(process.env.FAULT_ROUNDS || 1);

const inDocker = (instruction, env) =>
  spawnSync(process.execPath, dockerCommand(instruction), {
    cwd: ROOT,
    env: { ...process.env, ...env },
  }).status;

// The first start may have to build the app.
test.describe.configure({ timeout: 300_000 + ROUNDS * 240_000 });

// One test, since starting the servers is most of its time.
test('two instances under load come through each fault with nothing lost and nobody let in', async ({
  cluster,
  load,
}) => {
  await test.step('they act as one', () => actAsOne(cluster));
  for (let round = 0; round < ROUNDS; round++) {
    for (const [name, fault] of Object.entries(FAULTS)) {
      await load.flows();
      await test.step(name, () => fault(cluster, load, round % 2));
    }
  }
  await load.flows();
  await load.stop();

  await test.step('nothing is lost', async () => {
    await expectNothingLost(cluster, load);
    await expectAllMail(cluster, load);
  });
  await test.step('logs and metrics', () => expectTelling(cluster, load));
  const { tally, acknowledged } = load;
  console.log(
    `${tally.answered} right answers and ${tally.unanswered} requests unanswered; kept ${acknowledged.invited.length} invitations, ${acknowledged.live.length} sign-ins and ${acknowledged.ended.length} sign-outs.`,
  );
});

async function actAsOne(cluster) {
  const { send, instances } = cluster;
  expect(inDocker('RUN')).toBe(0);
  for (const [here, there] of [instances, instances.toReversed()]) {
    const { accessToken: token } = await signIn(cluster, 'visitor', [here, there]);
    expect((await send('GET /api/auth/session', { token, to: here })).status).toBe(200);
    expect((await send('POST /api/auth/logout', { token, to: there })).status).toBe(204);
    expect((await send('GET /api/auth/session', { token, to: here })).status).toBe(401);

    const [admin, visitor] = [await signIn(cluster, 'admin'), await signIn(cluster, 'visitor')];
    const mayList = async () =>
      (await send('GET /api/t/acme/invitations', { token: visitor.accessToken, to: there })).status;
    const change = (route, body) =>
      send(route.replace(' ', ' /api/t/acme/admin'), { token: admin.accessToken, to: here, body });
    const permissions = [{ action: 'invite', resource: 'member' }];
    await change('PUT /roles', { id: 'host', permissions });
    await change('POST /subjects/visitor/roles', { roleId: 'host' });
    expect(await mayList()).toBe(200);
    await change('PUT /roles', { id: 'host', permissions: [] });
    expect(await mayList()).toBe(403);
  }
}

const FAULTS = {
  async 'kill -9 of an instance'({ send, instances }, load, which) {
    const [victim, start] = [instances[which], { flow: 'login', transport: 'token' }];
    const { token } = (await send('POST /api/auth/flow', { body: start, to: victim })).body;
    await victim.app.stop('SIGKILL');
    expect(inDocker('HEALTHCHECK', { PORT: victim.app.port })).toBe(1);

    const input = { identifier: 'visitor@example.test', password: PASSWORD };
    expect((await send('POST /api/auth/flow', { body: { token, input } })).body.status).toBe(
      'done',
    );
    await load.flows();
    await bringBack(victim);
    expect(inDocker('HEALTHCHECK', { PORT: victim.app.port })).toBe(0);
  },

  async 'a crash of PostgreSQL'(cluster, load) {
    await cluster.postgres.crash();
    await expectOutage(cluster, load, 'postgres');
    await cluster.postgres.start();
  },

  async 'a table is locked'(cluster, _load, which) {
    const { accessToken: token } = await signIn(cluster, 'visitor');
    const unlock = await lockAssignments(cluster);
    const to = cluster.instances[which];
    const resigning = cluster.send(RESIGN, { token, to });
    await untilResignationWaits(cluster);
    expect((await cluster.send('GET /api/health', { to })).status).toBe(200);
    expect((await resigning).status).toBe(503);
    await unlock();
    await expectNothingLeftOpen(cluster, token, to);
  },

  async 'PostgreSQL hangs'(cluster, _load, which) {
    const { accessToken: token } = await signIn(cluster, 'visitor');
    const unlock = await lockAssignments(cluster);
    const to = cluster.instances[which];
    const resigning = cluster.send(RESIGN, { token, to });
    // So that it is in the middle of its transaction.
    await untilResignationWaits(cluster);
    await cluster.postgres.hang(async () => {
      expect((await cluster.send('GET /api/health', { to })).status).toBe(503);
      expect((await resigning).status).toBe(503);
    });
    await unlock();
    await expectNothingLeftOpen(cluster, token, to);
  },

  async 'Redis hangs'(cluster, load) {
    cluster.redis.hang();
    await expectOutage(cluster, load, 'redis', 0).finally(cluster.redis.wake);
  },

  async 'Redis stops'(cluster, load) {
    await cluster.redis.stop();
    await expectOutage(cluster, load, 'redis');
    await cluster.redis.start();
  },

  async 'SMTP stops'({ smtp }, load) {
    await smtp.stop();
    const from = load.acknowledged.invited.length + 1;
    await load.flows();
    const held = load.acknowledged.invited.slice(from);
    expect([held.length > 0, notReached(smtp, held)]).toEqual([true, held]);
    await smtp.start();
    await expect.poll(() => notReached(smtp, held), { timeout: 90_000 }).toEqual([]);
  },

  async 'SIGTERM in the middle of a request'({ send, instances }, load, which) {
    const leaving = instances[1 - which];
    // Connections are accepted in order, so the answer to the next one shows that this one was.
    const silent = connect(leaving.app.port, '127.0.0.1');
    await once(silent, 'connect');
    const headers = { authorization: `Bearer ${load.tokens.admin}`, expect: '100-continue' };
    const slow = request(`${leaving.url}/api/t/acme/invitations`, { method: 'POST', headers });
    await once(slow, 'continue');
    const stopped = leaving.app.stop('SIGTERM');
    await expect.poll(async () => (await send('GET /api/health', { to: leaving })).status).toBe(0);

    await expect.poll(() => silent.destroyed).toBe(true);

    const email = `late-${load.tally.answered}@example.test`;
    const [response] = await once(slow.end(JSON.stringify({ email })), 'response');
    expect(response.resume().statusCode).toBe(201);
    load.acknowledged.invited.push(email);
    await stopped;
    await bringBack(leaving);
  },
};

/** The only admin of `other` gives up the role. It is deleted first, and refused afterwards. */
const RESIGN = 'DELETE /api/t/other/members/visitor/roles/admin';

/** Gives the function that unlocks them. */
async function lockAssignments({ postgres }) {
  const client = new pg.Client(postgres.url);
  await client.connect();
  await client.query('BEGIN; LOCK TABLE "RoleAssignment" IN SHARE MODE');
  return () => client.end();
}

/** It holds its tenant's lock, which the load never takes, and waits for the table. */
function untilResignationWaits({ postgres }) {
  const waiting = `SELECT FROM pg_locks held JOIN pg_locks wanted USING (pid)
    WHERE NOT wanted.granted AND held.locktype = 'advisory'
      AND (held.classid::bigint << 32 | held.objid::bigint) = hashtextextended('access:other', 0)`;
  return expect.poll(() => sql(postgres.url, waiting)).toHaveLength(1);
}

/** Writes on that instance's connections are stored, and commit nothing of the resignation. */
async function expectNothingLeftOpen(cluster, token, to) {
  const { send, postgres } = cluster;
  await expect.poll(async () => (await send(RESIGN, { token, to })).status).toBe(409);
  const { refreshToken } = await signIn(cluster, 'visitor', [to, to]);
  const { body } = await send('POST /api/auth/refresh', { body: { refreshToken }, to });
  expect((await send('GET /api/t/other/members', { token: body.accessToken })).status).toBe(200);
  expect(await sql(postgres.url, `SELECT FROM "RoleAssignment" WHERE id = 'sole'`)).toHaveLength(1);
}

/** Until nginx sends it the load again. */
async function bringBack(instance) {
  await instance.start();
  await expect.poll(() => instance.app.output).toContain('"path":"/api/t/acme/');
}

/** Each instance refuses even an admin, says why in its metrics, and stays up. */
async function expectOutage({ send, instances }, { tokens, tally }, store, unanswered = 20) {
  const before = tally.unanswered;
  for (const to of instances) {
    expect((await send('GET /api/t/acme/members', { token: tokens.admin, to })).status).toBe(503);
    const { body } = await send('GET /api/metrics', { token: METRICS_KEY, to });
    expect(body).toContain(`gatehouse_store_up{store="${store}"} 0`);
  }
  await expect
    .poll(() => tally.unanswered, { timeout: 60_000 })
    .toBeGreaterThan(before + unanswered);
}

function notReached(smtp, addresses) {
  const reached = new Set(smtp.received.flatMap(({ recipients }) => recipients));
  return addresses.filter((email) => !reached.has(email));
}

async function expectAllMail({ smtp, postgres }, { acknowledged }) {
  // What was being sent in a crash waits two minutes for another sender. The short form skips the wait.
  if (ROUNDS === 1) await sql(postgres.url, 'UPDATE "Message" SET "dueAt" = now()');
  await expect.poll(() => notReached(smtp, acknowledged.invited), { timeout: 150_000 }).toEqual([]);
}

async function expectTelling({ send, runs, nginx, smtp }, { tokens }) {
  const [, link] = /link=([\w-]+)/.exec(
    smtp.received.find(({ text }) => text.includes('link=')).text,
  );
  const { headers } = await send(`GET /invite?link=${link}`);
  expect(headers['strict-transport-security']).toBe('max-age=31536000; includeSubDomains');

  const linesOf = ({ output }) =>
    output
      .split('\n')
      .filter((line) => line.startsWith('{'))
      .map((line) => JSON.parse(line));
  const requestId = headers['x-request-id'];
  await expect
    .poll(() => runs.flatMap(linesOf).filter((line) => line.requestId === requestId))
    .toMatchObject([{ level: 'info', method: 'GET', path: '/invite', status: 200 }]);
  expect(runs.flatMap(linesOf)).toContainEqual(
    expect.objectContaining({
      level: 'error',
      msg: 'A request failed',
      requestId: expect.any(String),
    }),
  );
  for (const { output, errors } of runs) {
    const [, served] = output.split(/works once:\n.*\n/);
    expect([errors, served.match(/^[^{\n].*/gm)]).toEqual(['', null]);
  }
  const logged = [nginx.log(), ...runs.map(({ output }) => output)].join();
  const secrets = [
    PASSWORD,
    DATABASE_PASSWORD,
    TEST_SECRET,
    METRICS_KEY,
    link,
    ...Object.values(tokens),
  ];
  expect(secrets.filter((secret) => logged.includes(secret))).toEqual([]);

  for (const token of [undefined, tokens.admin, `${METRICS_KEY}!`])
    expect((await send('GET /api/metrics', { token })).status).toBe(401);
  const { body } = await send('GET /api/metrics', { token: METRICS_KEY });
  expect(body).toMatch(/^gatehouse_request_seconds_count{area="\w+",status="20\d"} [1-9]/m);
}
