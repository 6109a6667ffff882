import { describe, expect, it } from 'vitest';
import { compile } from '..';

const [T, F, U] = [true, false, null];

/** Reads the three values from outside: true grants, and only false lets a deny pass. */
function truth(x, operator, value, catalog = {}) {
  const conditions = { field: 'resource.attributes.x', operator, value };
  const permissions = [
    { action: 'granted', resource: 'r', conditions },
    { action: 'spared', resource: 'r' },
    { action: 'spared', resource: 'r', effect: 'deny', conditions },
  ];
  const access = compile({ roles: [{ id: 'a', permissions }], ...catalog }).for({
    id: 'u',
    roles: ['a'],
  });
  const can = (action) => access.can(action, { type: 'r', attributes: { x } });
  return can('granted') ? T : can('spared') ? F : U;
}

const day = (n) => new Date(Date.UTC(2030, 0, n));

it.each([
  // operator, value, then a field for which it is: true, false, unknown; and the result for null
  ['eq', 5, [5, '5', [5]], F],
  ['eq', day(1), [day(1), day(1).getTime(), new Date(Number.NaN)], F],
  ['eq', { date: '2030-01-01' }, [day(1), '2030-01-01', {}], F],
  ['neq', 5, ['5', 5, [6]], U],
  ['gt', 5, [6, 5, '6'], U],
  ['gte', 5, [5, 4, Number.NaN], U],
  ['lt', day(2), [day(1), day(2), 0], U],
  ['lte', 5, [5, 6, true], U],
  ['in', ['a', 'b'], [['b', 'c'], 'c', {}], F],
  ['nin', ['a', 'b'], ['c', ['b', 'c'], {}], U],
  ['contains', 'at', ['cat', ['cat'], 5], F],
  ['not_contains', 'at', [['cat'], ['at'], 5], U],
  ['starts_with', 'a%', ['a%b', 'ab', ['a%']], F],
  ['ends_with', '.md', ['a.md', 'a_md', 5], F],
  ['matches', '^[A-Z]\\d+$', ['A12', 'A12\nx', 12], F],
  ['subset_of', ['a', 'b'], [['a'], ['a', 'c'], 'a'], F],
  ['superset_of', ['a', 'b'], [['c', 'b', 'a'], ['a'], 'ab'], F],
  ['in_cidr', '192.0.2.0/24', ['192.0.2.255', '192.0.3.0', '192.0.2'], U],
  ['in_cidr', '192.0.2.0/24', ['::ffff:192.0.2.1', '2001:db8::1', '0300.0.2.1'], U],
  ['in_cidr', ['192.0.2.0/32', '2001:db8::/32'], ['2001:DB8::1', '2001:db9::1', 5], U],
  ['in_cidr', '::ffff:192.0.2.0/120', ['192.0.2.1', '192.0.3.1', '::192.0.2.1'], U],
])('%s %j', (operator, value, fields, forNull) => {
  const truths = [...fields, null, undefined].map((x) => truth(x, operator, value));
  expect(truths).toEqual([T, F, U, forNull, forNull]);
});

it('takes ISO text for a date where the catalog has one', () => {
  const catalog = { resources: { r: { attributes: { x: 'date' } } } };
  expect(truth(day(1), 'lt', '2030-01-01T00:30:00+00:00', catalog)).toBe(T);
  expect(truth(day(1), 'lt', '2030-01-01T00:30:00+01:00', catalog)).toBe(F);
  expect(truth(day(1), 'lt', '2030-01-01T00:30:00', catalog)).toBe(U);
});

describe('the clock', () => {
  it.each([
    // Berlin's clocks go forward on 31 March 2030.
    ['2030-03-30T07:59Z', 9, 17, F],
    ['2030-03-30T08:00Z', 9, 17, T],
    ['2030-03-31T07:00Z', 9, 17, T],
    ['2030-03-31T14:59Z', 9, 17, T],
    ['2030-03-31T15:00Z', 9, 17, F],
    ['2030-01-01T07:29Z', 8.5, 24, F],
    ['2030-01-01T07:30Z', 8.5, 24, T],
    ['2030-01-01T23:00Z', 22, 6, T],
    ['2030-01-01T05:00Z', 22, 6, F],
    ['2030-01-01T23:00Z', 0, 1, T],
  ])('at %s, from %d to %d in Berlin is %s', (instant, from, to, expected) => {
    const hours = { from, to, timeZone: 'Europe/Berlin' };
    for (const x of [new Date(instant), Date.parse(instant)])
      expect(truth(x, 'in_hours', hours)).toBe(expected);
  });

  it('has the weekday of the named zone', () => {
    const on = (timeZone) =>
      truth(new Date('2030-01-04T20:00Z'), 'on_weekdays', { days: ['sat', 'sun'], timeZone });
    expect(['America/Los_Angeles', 'UTC', 'Asia/Tokyo'].map(on)).toEqual([F, F, T]);
  });

  it.each([undefined, '2030-01-01', 1e20])('is unknown at %s', (x) => {
    expect(truth(x, 'in_hours', { from: 0, to: 24, timeZone: 'UTC' })).toBe(U);
    expect(truth(x, 'on_weekdays', { days: ['mon'], timeZone: 'UTC' })).toBe(U);
  });
});

it('finishes a pattern that a backtracking engine never would', () => {
  expect(truth(`${'a'.repeat(50_000)}!`, 'matches', '^(a+)+$')).toBe(F);
});

it('is unknown for a broken pattern that comes from data', () => {
  expect(truth('(', 'matches', '$resource.attributes.x')).toBe(U);
  expect(truth('a'.repeat(513), 'matches', '$resource.attributes.x')).toBe(U);
});
