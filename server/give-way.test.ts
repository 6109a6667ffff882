import { setTimeout as sleep } from 'node:timers/promises';
import { expect, it, vi } from 'vitest';
import { withTerms } from './database/pool';
import { giveWay, mapInTurns, noteVisit } from './give-way';

vi.mock('node:timers/promises', async (original) => ({
  ...(await original()),
  setTimeout: vi.fn(),
}));

// The clock moves only when a step says that it took time.
let now = 0;
vi.spyOn(performance, 'now').mockImplementation(() => now);

function step(owner, steps = []) {
  return withTerms({ owner }, async () => {
    await giveWay();
    steps.push(owner);
    now += 10;
  });
}

it('takes tenants in turn, however many steps one has waiting', async () => {
  const steps = [];
  await Promise.all([...'aaaab'].map((owner) => step(owner, steps)));
  expect(steps.join('')).toBe('abaaa');
});

it('rests only while someone else is about', async () => {
  const restsAfter = async (...visitors) => {
    vi.mocked(sleep).mockClear();
    for (const visitor of visitors) noteVisit(visitor);
    await step('busy');
    return vi.mocked(sleep).mock.calls.length;
  };
  expect([await restsAfter('busy'), await restsAfter('other', 'busy', 'busy')]).toEqual([0, 1]);
  now += 2000;
  expect(await restsAfter('busy')).toBe(0);
});

it('lets other callbacks run during a slow map, and not during a quick one', async () => {
  const sawOthersAt = async (msEach) => {
    let hasRun = false;
    setImmediate(() => {
      hasRun = true;
    });
    return mapInTurns([1, 2], () => {
      now += msEach;
      return hasRun;
    });
  };
  expect([await sawOthersAt(0), await sawOthersAt(10)]).toEqual([
    [false, false],
    [false, true],
  ]);
});
