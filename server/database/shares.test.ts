import { expect, it } from 'vitest';
import { Shares } from './shares';

function dealing(limits) {
  const [shares, admitted] = [new Shares(limits), []];
  const ask = async (...owners) => {
    for (const owner of owners)
      void Promise.resolve(shares.take(owner, 1000)).then((got) => got && admitted.push(owner));
    await null;
  };
  const give = async (owner) => {
    shares.give(owner);
    await null;
  };
  return { ask, give, admitted };
}

it('keeps the last places for owners who hold none', async () => {
  const { ask, admitted } = dealing({ total: 6, each: 3, reserved: 2 });
  await ask(...'aaaabbbcd');
  expect(admitted.join('')).toBe('aaabcd');
});

it('hands a free place to the owner who holds the fewest, however late they came', async () => {
  const { ask, give, admitted } = dealing({ total: 3, each: 3, reserved: 0 });
  await ask(...'aaaaab');
  await give('a');
  await give('b');
  expect(admitted.join('')).toBe('aaaba');
});

it('lets owners who hold as many take turns', async () => {
  const { ask, give, admitted } = dealing({ total: 1, each: 1, reserved: 0 });
  await ask(...'aaabb');
  for (let turn = 0; turn < 4; turn++) await give(admitted.at(-1));
  expect(admitted.join('')).toBe('aabab');
});

it('does not admit a waiter who gave up', async () => {
  const shares = new Shares({ total: 1, each: 1, reserved: 0 });
  expect([shares.take('a', 1), await shares.take('b', 1)]).toEqual([true, false]);
  shares.give('a');
  expect([shares.waiting, shares.take('c', 1)]).toEqual([0, true]);
});

it('gives fewer to an owner who has held one for long', () => {
  const shares = new Shares({ total: 10, each: 3, whenSlow: 1, reserved: 0 });
  const takenBy = (owner, heldMs) => {
    expect(shares.take(owner, 1)).toBe(true);
    shares.give(owner, heldMs);
    return [1, 2, 3, 4].filter(() => shares.take(owner, 1) === true).length;
  };
  expect([takenBy('slow', 2000), takenBy('quick', 20)]).toEqual([1, 3]);
});
