import { execFile } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { promisify } from 'node:util';
import { buildIfChanged } from '@/scripts/launch/build';
import { enterTenant } from '@/server/access/enter';
import { createApiKey } from '@/server/api-keys/keys';
import type { Caller } from '@/server/caller';
import { credentials } from '@/server/credentials';
import { printRow } from '../../print';
import { type Server, startGatehouse } from '../../servers';
import { onOwnDatabase } from '../../sql';
import { ADMIN_ID } from '../console/data';
import { type Send, senderTo } from './client';
import { addNeighbours } from './data';
import { type Cast, LOADS } from './loads';

const UNDER = { ratio: 5, waitMs: 1000, megabytes: 1000 };

const IDLE_MS = 8000;

const KINDS = ['session', 'write'] as const;

type Watched = Record<(typeof KINDS)[number], number[]> & { errors: string[]; megabytes: number };

const client = { address: null, userAgent: null };

const SIGN_IN = { client, claims: { flow: 'login' } } as const;

/** Prints the table, and gives the targets that were missed. */
export function benchNeighbours(): Promise<string[]> {
  return onOwnDatabase(async (url) => {
    await addNeighbours(url);
    await buildIfChanged();
    const server = await startGatehouse(url);
    try {
      return await measure(server, await castFor(server), await signedIn(server, 'quiet'));
    } finally {
      await server.stop();
    }
  });
}

async function measure(server: Server, cast: Cast, bystander: Send): Promise<string[]> {
  await watch(server, bystander, sleep(IDLE_MS));
  const idle = await watch(server, bystander, sleep(IDLE_MS));
  const ratiosOf = (seen: Watched): number[] =>
    KINDS.map((kind) => percentile(seen[kind], 95) / percentile(idle[kind], 95));
  const print = (name: string, seen: Watched, fared = ''): void => {
    const cells = KINDS.map(
      (kind, at) =>
        `${percentile(seen[kind], 95).toFixed(0)} ms ${ratiosOf(seen)[at]?.toFixed(1)}×`,
    );
    const rest = [`${longest(seen).toFixed(0)} ms`, `${seen.megabytes.toFixed(0)} MB`];
    printRow(name, ...cells, ...rest, `   ${fared}`);
  };

  printRow('A bystander, beside', 'Session p95', 'Write p95', 'Longest', 'Memory', '   The load');
  const medians = KINDS.map((kind) => percentile(idle[kind], 50).toFixed(0));
  print('Nothing', idle, `medians ${medians.join(' and ')} ms`);
  const missed: string[] = [];
  for (const [name, load] of Object.entries(LOADS)) {
    const loading = load(cast);
    const seen = await watch(server, bystander, loading);
    print(name, seen, await loading);
    const faults = [
      seen.errors.length > 0 && `no error (${seen.errors[0]})`,
      Math.max(...ratiosOf(seen)) >= UNDER.ratio && `under ${UNDER.ratio}× idle`,
      longest(seen) >= UNDER.waitMs && `no wait of ${UNDER.waitMs} ms`,
      seen.megabytes >= UNDER.megabytes && `under ${UNDER.megabytes} MB`,
    ];
    missed.push(...faults.flatMap((fault) => (fault ? `${name}: ${fault}` : [])));
  }
  return missed;
}

/** Reads a session and creates a document by turns, until `load` ends. */
async function watch({ pid }: Server, send: Send, load: Promise<unknown>): Promise<Watched> {
  const seen: Watched = { session: [], write: [], errors: [], megabytes: 0 };
  const requests = {
    session: () => send('GET /api/auth/session'),
    write: () => send('POST /api/t/quiet/documents', { title: 'Notes', content: 'Some text.' }),
  };
  let isLoaded = true;
  const ask = async (): Promise<void> => {
    for (let turn = 0; isLoaded; turn++, await sleep(20)) {
      const [kind, start] = [turn % 2 ? 'write' : 'session', performance.now()] as const;
      const { status, text } = await requests[kind]();
      seen[kind].push(performance.now() - start);
      if (status !== 200 && status !== 201) seen.errors.push(`${status} ${text}`);
    }
  };
  const weigh = async (): Promise<void> => {
    for (; isLoaded; await sleep(500)) {
      const { stdout } = await promisify(execFile)('ps', ['-o', 'rss=', '-p', String(pid)]);
      seen.megabytes = Math.max(seen.megabytes, Number(stdout) / 1000);
    }
  };
  const end = (): void => {
    isLoaded = false;
  };
  await Promise.all([load.finally(end), ask(), weigh()]);
  return seen;
}

async function castFor(server: Server): Promise<Cast> {
  // Next loads a page's code on its first request, whichever tenant that is for.
  await senderTo(server.url, { cookie: await cookieFor(server, 'quiet') })('GET /t/quiet/members');
  const admin = await enterTenant(await callerFor(ADMIN_ID), 'big');
  const key = await createApiKey(admin, { name: 'Service', permissions: ['evaluate:decision'] });
  const { node } = JSON.parse(readFileSync('.next/server/server-reference-manifest.json', 'utf8'));
  const action = Object.keys(node).find((id) => 'app/sign-in/page' in node[id].workers) ?? '';
  return {
    stranger: senderTo(server.url),
    form: senderTo(server.url, { 'next-action': action, 'content-type': 'text/plain' }),
    service: senderTo(server.url, { authorization: `Bearer ${key.secret}` }),
    wordy: await signedIn(server, 'wordy'),
    wordyBrowser: senderTo(server.url, { cookie: await cookieFor(server, 'wordy') }),
    big: await signedIn(server, ADMIN_ID),
    operator: await signedIn(server, 'operator'),
    operating: await callerFor('operator'),
  };
}

async function tokenFor(userId: string): Promise<string> {
  const { tokens } = await credentials().issue({ ...SIGN_IN, userId, transport: 'token' });
  return tokens?.accessToken ?? '';
}

async function cookieFor({ port }: Server, userId: string): Promise<string> {
  const { cookie } = await credentials().issue({ ...SIGN_IN, userId, transport: 'cookie' });
  return `gatehouse-session-${port}=${cookie?.token}`;
}

async function signedIn({ url }: Server, userId: string): Promise<Send> {
  return senderTo(url, { authorization: `Bearer ${await tokenFor(userId)}` });
}

async function callerFor(userId: string): Promise<Caller> {
  const validated = await credentials().validate('access', await tokenFor(userId));
  if (!validated) throw new Error(`${userId} is not signed in.`);
  return { ...validated, client, isStillValid: async () => true };
}

function percentile(values: readonly number[], rank: number): number {
  const sorted = values.toSorted((one, other) => one - other);
  return sorted[Math.ceil((sorted.length * rank) / 100) - 1] ?? Number.NaN;
}

function longest({ session, write }: Watched): number {
  return Math.max(...session, ...write);
}
