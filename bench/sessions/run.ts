import { ok } from 'node:assert/strict';
import { randomUUID } from 'node:crypto';
import { step } from '@/scripts/bootstrap/progress.js';
import { buildIfChanged } from '@/scripts/launch/build';
import { scratchDatabase } from '@/scripts/postgres/scratch';
import { median } from '../measure';
import { printRow } from '../print';
import { type Server, startGatehouse } from '../servers';
import { runSql } from '../sql';
import { addPeerSessions, addSessions, emailOf, peerCookieOf, sessionIdSql, tokenOf } from './data';
import { CONNECTIONS, isSignedIn, load, type Target } from './load';
import { preparePeer, startPeer } from './peer-server';

const [FEW, MANY] = [1000, 1_000_000];
const [WARM_UP_SECONDS, ROUNDS, ROUND_SECONDS] = [20, 41, 1];
const AT_LEAST = { peer: 2, empty: 0.7, few: 0.9 };

type Databases = Record<'few' | 'many' | 'peer', string>;
type Targets = Record<keyof Databases | 'empty', Target>;

/** Prints the table, and gives the targets that were missed. It runs on a database of its own. */
export async function benchSessions(): Promise<string[]> {
  const { url, remove } = await scratchDatabase();
  const servers: Server[] = [];
  try {
    const databases = await makeDatabases(url);
    const targets = await startAll(databases, servers);
    const missed = await compare(targets);
    for (const name of ['few', 'many', 'peer'] as const) {
      await requireImmediateRevocation(targets[name], databases[name]);
    }
    console.log('Each refused a session on the first request after its row was deleted.');
    return missed;
  } finally {
    await Promise.all(servers.map((server) => server.stop()));
    await remove();
  }
}

/** All on one server. */
async function makeDatabases(migratedUrl: string): Promise<Databases> {
  const at = (name: string): string => new URL(`/${name}`, migratedUrl).href;
  const copies = ['few', 'many'].map((name) => `CREATE DATABASE ${name} TEMPLATE postgres`);
  await runSql(at('template1'), ...copies, 'CREATE DATABASE peer TEMPLATE template0');
  await preparePeer(at('peer'));
  await step('Storing sessions', async () => {
    await addPeerSessions(at('peer'), FEW);
    await addSessions(at('few'), FEW);
    await addSessions(at('many'), MANY);
  });
  return { few: at('few'), many: at('many'), peer: at('peer') };
}

async function startAll(databases: Databases, started: Server[]): Promise<Targets> {
  const expected = (session: number): string => `"${emailOf(session)}"`;
  const gatehouse = async (databaseUrl: string, sessions: number): Promise<Target> => {
    const server = await startGatehouse(databaseUrl);
    started.push(server);
    return {
      name: `Gatehouse, ${sessions.toLocaleString('en')} sessions`,
      url: `${server.url}/api/auth/session`,
      sessions,
      cookie: (session) => `gatehouse-session-${server.port}=${tokenOf(session)}`,
      expected,
    };
  };

  await buildIfChanged();
  const secret = randomUUID();
  const peerUrl = async (path: string): Promise<string> => {
    const server = await startPeer(databases.peer, secret);
    started.push(server);
    return server.url + path;
  };
  const peer: Target = {
    name: `Better Auth, ${FEW.toLocaleString('en')} sessions`,
    url: await peerUrl('/api/auth/get-session'),
    sessions: FEW,
    cookie: (session) => peerCookieOf(session, secret),
    expected,
  };
  return {
    // In a process of its own, where Better Auth is never loaded.
    empty: {
      ...peer,
      name: 'An empty route',
      url: await peerUrl('/api/empty'),
      expected: () => '{}',
    },
    peer,
    few: await gatehouse(databases.few, FEW),
    many: await gatehouse(databases.many, MANY),
  };
}

async function compare(targets: Targets): Promise<string[]> {
  const { empty, peer, few, many } = targets;
  const rates = await step('Loading each in turn', () => takeTurns(Object.values(targets)));
  // Taken within each round, so that a slow minute counts against neither.
  const ratio = (one: Target, other: Target): number =>
    median(rates.map((round) => (round.get(one) ?? 0) / (round.get(other) ?? 0)));

  console.log();
  printRow(`${CONNECTIONS} connections`, 'Requests/s', 'Better Auth', 'Empty route', '1,000');
  for (const target of Object.values(targets)) {
    const rate = Math.round(median(rates.map((round) => round.get(target) ?? 0)));
    const ratios = [peer, empty, few].map((other) => `${ratio(target, other).toFixed(2)}×`);
    printRow(target.name, rate.toLocaleString('en'), ...ratios);
  }

  const wanted = [
    [few, peer, AT_LEAST.peer],
    [few, empty, AT_LEAST.empty],
    [many, few, AT_LEAST.few],
  ] as const;
  return wanted
    .filter(([one, other, least]) => !(ratio(one, other) >= least))
    .map(([one, other, least]) => `${one.name}: ${least}× ${other.name}`);
}

/** The rate of each in each round. The order turns, so that none always follows the same one. */
async function takeTurns(targets: Target[]): Promise<Map<Target, number>[]> {
  for (const target of targets) await load(target, WARM_UP_SECONDS);
  const rounds: Map<Target, number>[] = [];
  for (let round = 0; round < ROUNDS; round++) {
    const first = round % targets.length;
    const rates = new Map<Target, number>();
    for (const target of [...targets.slice(first), ...targets.slice(0, first)]) {
      rates.set(target, await load(target, ROUND_SECONDS));
    }
    rounds.push(rates);
  }
  return rounds;
}

/** Behind the server's back, as another instance would, so that no cache of its own could know. */
async function requireImmediateRevocation(target: Target, databaseUrl: string): Promise<void> {
  for (let session = 0; session < 20; session++) {
    ok(await isSignedIn(target, session), `${target.name}: a live session was refused.`);
    await runSql(databaseUrl, `DELETE FROM "Session" WHERE id = ${sessionIdSql(session)}`);
    ok(!(await isSignedIn(target, session)), `${target.name}: a revoked session still works.`);
  }
}
