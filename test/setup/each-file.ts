import { AsyncLocalStorage } from 'node:async_hooks';
import { join, sep } from 'node:path';
import { afterAll, afterEach, expect, inject, vi } from 'vitest';
import { createDatabase, sql } from '../databases';

// Before each test file. It imports none of the app yet, since the file may be about to mock a part.

// The commands' tests compare a database with the migrations, which know no table of the fixture's.
const isOfCommand = expect.getState().testPath.startsWith(join(process.cwd(), 'scripts', sep));
const template = new URL((!isOfCommand && inject('fixtureTemplate')) || inject('template'));
const copying = `TEMPLATE ${template.pathname.slice(1)} STRATEGY FILE_COPY`;
const DATABASE_URL = await createDatabase(template, copying);

// The engine keeps compiled rules by their version, so no two databases may count alike.
await sql(DATABASE_URL, `SELECT setval('"PolicyVersion_version_seq"', $1)`, [Date.now() * 1000]);

// The singletons of an earlier file hold its settings and its connections.
for (const key of Object.getOwnPropertySymbols(globalThis)) {
  if (!key.description?.startsWith('gatehouse.')) continue;
  // Node would go on carrying each of them through every promise.
  if (globalThis[key] instanceof AsyncLocalStorage) globalThis[key].disable();
  delete globalThis[key];
}

Object.assign(process.env, inject('settings'), { DATABASE_URL });

afterEach(() => vi.useRealTimers());
afterAll(async () => {
  const hasConnected = ['pool', 'lookup-pool', 'probe-pool'].some(
    (name) => Symbol.for(`gatehouse.${name}`) in globalThis,
  );
  if (hasConnected) await (await vi.importActual('@/server/database/client')).disconnect();
});
