import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { isExample } from '../bootstrap/ownership.js';
import { currentSurface, missingFrom, parseSurface } from './surface';

const releases = readdirSync(import.meta.dirname).filter((file) => file.endsWith('.txt'));
const read = (file) => parseSurface(readFileSync(join(import.meta.dirname, file), 'utf8'));
const current = currentSurface();

// `remove-examples` takes them out on purpose.
const isExcused = (line) => !existsSync('product/examples') && isExample(line.split(': ')[0]);

it.each(releases)('keeps the exports, routes, commands, settings and migrations of %s', (file) => {
  expect(missingFrom(current, read(file)).filter((line) => !isExcused(line))).toEqual([]);
});

it('notices a lost export, argument, route, flag and setting', () => {
  const lost = {
    'server/problem.ts': 'invalid(2)',
    'server/access/actor.ts': 'Actor.can(3)',
    'lib/authz/index.ts': '<Access>',
    routes: 'DELETE:/api/t/{tenant}/admin/roles/{id}',
    'command policy': '--app',
    settings: 'REDIS_URL',
  };
  const broken = Object.entries(lost).map(([heading, word]) => [
    heading,
    current[heading].filter((one) => one !== word),
  ]);
  const missing = missingFrom({ ...current, ...Object.fromEntries(broken) }, read('b764c84.txt'));
  expect(missing.filter((line) => !isExcused(line)).sort()).toEqual(
    Object.entries(lost)
      .map((pair) => pair.join(': '))
      .sort(),
  );
});
