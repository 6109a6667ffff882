import { expect, it } from 'vitest';
import { printedBy } from '@/test/commands';
import { Failure } from '../bootstrap/lifetime.js';
import test from './test';

it.each([
  [['--product', 'no-such-name'], 'has "no-such-name" in its path. Check its spelling.'],
  [['--product', '--browser', 'no-such-name'], 'Check its spelling.'],
  [['--product', 'any-product.spec'], 'add --browser'],
  [['--product', '--brwoser'], 'There is no option --brwoser'],
  [['--product', 'one', 'two'], '"two" is one argument too many'],
  [['--quick', 'notes'], 'Only `npm run test:product` takes a name'],
  [['notes'], 'Only `npm run test:product` takes a name'],
])('runs nothing for %j, and says why', async (args, cause) => {
  const { failure } = await printedBy(test, ...args);
  expect(failure).toBeInstanceOf(Failure);
  expect(failure.message).toContain(cause);
});
