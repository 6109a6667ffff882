import { setTimeout as sleep } from 'node:timers/promises';
import { expect, it, vi } from 'vitest';
import { paceForm } from './form-pace';

vi.mock('node:timers/promises', () => ({ setTimeout: vi.fn() }));

const [ACTION, MEGABYTE] = [{ 'next-action': 'id' }, 2 ** 20];

it('spaces out large forms from one network, refuses a flood, and holds up nobody else', async () => {
  vi.spyOn(performance, 'now').mockReturnValue(1000);
  const flood = [];
  for (let n = 1; n <= 7; n++) flood.push(await paceForm(ACTION, `2001:db8::${n}`, MEGABYTE));
  expect(flood.map((refusal) => refusal?.details.retryAfter)).toEqual([...Array(6), 24]);

  const others = [
    await paceForm(ACTION, '192.0.2.1', MEGABYTE),
    await paceForm(ACTION, '2001:db8::1', 2000),
    await paceForm({ 'content-type': 'application/json' }, '2001:db8::1', MEGABYTE),
  ];
  expect(others).toEqual([null, null, null]);
  expect(vi.mocked(sleep).mock.calls.flat()).toEqual([4000, 8000, 12_000, 16_000, 20_000]);
});
