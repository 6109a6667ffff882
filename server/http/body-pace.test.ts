import { setTimeout as sleep } from 'node:timers/promises';
import { expect, it, vi } from 'vitest';
import { paceBody } from './body-pace';

vi.mock('node:timers/promises', () => ({ setTimeout: vi.fn() }));

const MEGABYTE = 2 ** 20;

it('spaces out large bodies from one network, refuses a flood, and holds up nobody else', async () => {
  vi.spyOn(performance, 'now').mockReturnValue(1000);
  const flood = [];
  for (let n = 1; n <= 7; n++) flood.push(await paceBody(`2001:db8::${n}`, MEGABYTE));
  expect(flood.map((refusal) => refusal?.details.retryAfter)).toEqual([...Array(6), 24]);

  const others = [await paceBody('192.0.2.1', MEGABYTE), await paceBody('2001:db8::1', 2000)];
  expect(others).toEqual([null, null]);
  expect(vi.mocked(sleep).mock.calls.flat()).toEqual([4000, 8000, 12_000, 16_000, 20_000]);
});
