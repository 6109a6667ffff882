import { deepStrictEqual, equal } from 'node:assert/strict';
import { cars } from '@/product/examples/fleet/models';
import { db, pool } from '@/server/database/client';
import { heapUsed, median, takeTurns } from '../../measure';
import { duration, printRow } from '../../print';
import { onOwnDatabase } from '../../sql';
import { actorFor, addDocuments, addLocations, addPeople, documentId, TENANT } from './data';
import { type Lister, type Scenario, scenarios } from './pages';

const SIZES = [100_000, 1_000_000];
const LOCATIONS = 50_000;
const AT_MOST = { time: 1.2, memory: 1.2 };

/** Prints the tables, and gives the targets that were missed. */
export function benchLists(): Promise<string[]> {
  return onOwnDatabase(async (url) => {
    await addPeople(url);
    const missed = await benchPages(url);
    await benchLocations(url);
    return missed;
  });
}

async function benchPages(url: string): Promise<string[]> {
  const missed: string[] = [];
  const firstBytes = new Map<string, number>();
  for (const [index, size] of SIZES.entries()) {
    await addDocuments(url, SIZES[index - 1] ?? 0, size);
    console.log();
    printRow(
      `${size.toLocaleString('en')} documents`,
      'Gatehouse',
      'By hand',
      'CASL',
      'Ratio',
      'Statements',
      'Memory',
    );
    // Pages from all over the table, so that no one is in a cache for being asked again.
    const cursorFor = (round: number): string =>
      documentId(size - ((round * 7919) % (size - 10_000)));

    for (const scenario of await scenarios()) {
      const { name, listers } = scenario;
      const statements = await requireSamePages(scenario, cursorFor);
      const [gatehouse = 0, byHand = 0, casl = 0] = await takeTurns(
        Object.values(listers).map((list) => (round) => list(cursorFor(round))),
      );
      const bytes = await allocated(listers.gatehouse, cursorFor);
      const ratio = gatehouse / byHand;
      printRow(
        name,
        ...[gatehouse, byHand, casl].map(duration),
        `${ratio.toFixed(2)}×`,
        statements.join(' : '),
        `${Math.round(bytes / 1000)} kB`,
      );

      if (ratio > AT_MOST.time)
        missed.push(`${name}: ${AT_MOST.time}× the query by hand at ${size}`);
      if (new Set(statements).size > 1) missed.push(`${name}: as many statements`);
      if (bytes > (firstBytes.get(name) ?? bytes) * AT_MOST.memory)
        missed.push(`${name}: flat memory`);
      firstBytes.set(name, bytes);
    }
  }
  return missed;
}

async function benchLocations(url: string): Promise<void> {
  await addLocations(url, LOCATIONS);
  const actor = await actorFor('user4');
  const isHeld = {
    assignments: { some: { tenantId: TENANT, userId: actor.user.id, roleId: 'mechanic' } },
  };
  const select = { id: true, name: true };
  const guarded = async (): Promise<object[]> =>
    (await cars.list(actor, { select: ['name'] })).items;
  const byHand = async (): Promise<object[]> =>
    (
      await db().car.findMany({
        where: { tenantId: TENANT, location: isHeld },
        select,
        orderBy: { id: 'desc' },
        take: 51,
      })
    ).slice(0, 50);
  deepStrictEqual(await guarded(), await byHand());
  equal(await cars.count(actor), LOCATIONS);

  console.log();
  printRow(`${LOCATIONS.toLocaleString('en')} locations`, 'Gatehouse', 'By hand');
  printRow('A page of cars', ...(await takeTurns([guarded, byHand])).map(duration));
  printRow(
    'Loading the subject',
    ...(await takeTurns([() => actorFor('user4')], 2, 15)).map(duration),
  );
}

/** Gives the statements that each lister sends for a page. */
async function requireSamePages(
  { name, listers }: Scenario,
  cursorFor: (round: number) => string,
): Promise<number[]> {
  const statements: number[] = [];
  for (let round = 0; round < 10; round++) {
    const expected = await listers.byHand(cursorFor(round));
    equal(expected.items.length, 50, name);
    for (const [index, list] of Object.values(listers).entries()) {
      // Outside a transaction, Prisma takes a connection for each statement.
      let count = 0;
      const onAcquire = (): number => count++;
      pool().on('acquire', onAcquire);
      deepStrictEqual(await list(cursorFor(round)), expected, name);
      pool().off('acquire', onAcquire);
      statements[index] = count;
    }
  }
  return statements;
}

/** What one page puts on the heap, garbage included. */
async function allocated(list: Lister, cursorFor: (round: number) => string): Promise<number> {
  const bytes: number[] = [];
  for (let round = 0; round < 15; round++) {
    const before = heapUsed();
    await list(cursorFor(round));
    bytes.push(process.memoryUsage().heapUsed - before);
  }
  return median(bytes);
}
