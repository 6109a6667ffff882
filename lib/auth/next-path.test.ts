import fc from 'fast-check';
import { expect, it } from 'vitest';
import { safeNextPath } from './next-path';

it.each([
  '//evil.test',
  '/\\evil.test',
  '/\t/evil.test',
  '/.//evil.test',
  '/a/..//evil.test',
  '/a\r\nSet-Cookie: x=1',
  'https://evil.test',
  'javascript:alert(1)',
  '',
  `/${'a'.repeat(2000)}`,
  undefined,
])('gives the home page for %j', (next) => {
  expect(safeNextPath(next)).toBe('/');
});

it('keeps a path with its query', () => {
  expect(safeNextPath('/t/acme/documents?limit=5#top')).toBe('/t/acme/documents?limit=5#top');
});

it('never leaves the origin, and is always fit for a header', () => {
  const piece = fc.constantFrom(
    '/',
    '\\',
    '.',
    '..',
    '%2e',
    '%2f',
    '@',
    ':',
    '?',
    ' ',
    '\n',
    'é',
    'x',
  );
  const stays = fc.property(fc.array(piece), (pieces) => {
    const path = safeNextPath(`/${pieces.join('')}`);
    expect(new URL(path, 'https://app.test').origin).toBe('https://app.test');
    expect(path).toMatch(/^[!-~]+$/);
  });
  fc.assert(stays, { seed: 1, numRuns: 2000 });
});
