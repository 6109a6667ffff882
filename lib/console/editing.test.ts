import { expect, it } from 'vitest';
import { opens } from '../authz/fields/terms';
import { validate } from '../authz/validation/validate';
import { combine } from './combine';
import { newComparison, operatorsFor, valueTypeOf } from './comparisons';
import { asRule } from './drafts';
import { coverageOf, fieldListFor, generationsOf, withoutCell } from './matrix';
import { linesOf, ruleSentence } from './sentences';

const attribute = (name, type, more) => ({
  field: `resource.attributes.${name}`,
  owner: 'it',
  name,
  type,
  isRequired: false,
  ...more,
});
const ATTRIBUTES = [
  attribute('status', 'string'),
  attribute('pages', 'number'),
  attribute('due', 'date'),
  attribute('locked', 'boolean'),
  attribute('tags', 'string[]'),
  attribute('owner', 'string', { refersTo: 'member' }),
];
const note = {
  actions: ['read', 'update'],
  attributes: ATTRIBUTES,
  fields: ['title', 'cost', 'cost.net', 'secret'],
  restricted: ['secret'],
  derivedRoles: [],
};
const vocabulary = {
  resources: { note },
  general: [],
  names: { 'member:7': 'The Owner', 'role:guest': 'Guest' },
};
const is = (name, operator, value) => ({ field: `resource.attributes.${name}`, operator, value });
const reading = { action: 'read', resource: 'note' };

it.each([
  [{}, 'May read any note.'],
  [
    { effect: 'deny', conditions: is('locked', 'eq', false) },
    'May not read a note if it is not locked.',
  ],
  [
    { conditions: is('owner', 'in', ['7', '8']) },
    'May read a note if its owner is one of “The Owner” or “8”.',
  ],
  [{ conditions: is('status', 'eq', '$$5') }, 'May read a note if its status is “$5”.'],
  [
    { conditions: is('due', 'lt', { date: '2030-01-31' }) },
    'May read a note if its due is before 31 Jan 2030, 00:00 UTC.',
  ],
  [
    {
      holding: ['lead'],
      conditions: { any: [is('pages', 'gt', 3), { none: [is('tags', 'contains', 'x')] }] },
    },
    'May read a note if the member is its lead and (its pages is more than 3 or (it is not so that its tags include “x”)).',
  ],
  [{ conditions: { any: [] } }, 'May read a note if never.'],
  [
    { fields: { include: ['title', 'cost'], exclude: ['cost.net'] } },
    'May read any note. Only its title and cost. Not its cost net.',
  ],
])('says %j as a sentence', (terms, sentence) => {
  expect(ruleSentence(asRule({ ...reading, ...terms }), vocabulary)).toBe(sentence);
});

it('says whom a policy binds, and whether it gives access', () => {
  const rules = ['allow', 'deny'].map((effect) => ({
    effect,
    actions: ['*'],
    resources: ['note'],
  }));
  expect(
    linesOf(
      {
        name: 'Guests',
        algorithm: 'first-match',
        targets: { roles: ['guest'] },
        otherwise: 'deny',
        rules,
      },
      vocabulary,
    ),
  ).toEqual([
    'Name: Guests',
    'If a role allows it, everyone with the role Guest may do anything to any note.',
    'Nobody with the role Guest may do anything to any note.',
    'The first rule that applies wins.',
    'What no rule here allows is denied to anyone with the role Guest.',
  ]);
});

it('offers no comparison that the engine finds fault with', () => {
  const resources = {
    note: { attributes: Object.fromEntries(ATTRIBUTES.map(({ name, type }) => [name, type])) },
  };
  const samples = { string: 'a', number: 1, date: { date: '2030-01-31' }, 'string[]': ['a'] };
  const all = ATTRIBUTES.flatMap((one) =>
    operatorsFor(one).map((operator) => ({
      value: samples[valueTypeOf(one, operator)],
      ...newComparison(one, operator),
    })),
  );
  expect(all.length).toBeGreaterThan(40);
  expect(
    validate({
      resources,
      roles: [{ id: 'a', permissions: [{ ...reading, conditions: { all } }] }],
    }).issues,
  ).toEqual([]);
});

it('opens just the ticked fields, for each choice of them', () => {
  for (let bits = 0; bits < 16; bits++) {
    const open = note.fields.filter((_, index) => bits & (1 << index));
    const fields = fieldListFor(open, note);
    expect(note.fields.filter((field) => opens({ fields }, field, note.restricted))).toEqual(open);
  }
  expect(fieldListFor(['title'], note, { exclude: ['title.draft'] })).toEqual({
    include: ['title'],
    exclude: ['title.draft'],
  });
});

it('takes one cell out of a wildcard, and keeps its terms for the rest', () => {
  const conditions = is('locked', 'eq', false);
  const left = withoutCell(reading, [{ action: '*', resource: 'note', conditions }], vocabulary);
  expect(left).toEqual([{ action: 'update', resource: 'note', conditions }]);
  expect(note.actions.map((action) => coverageOf({ action, resource: 'note' }, left))).toEqual([
    'none',
    'some',
  ]);
});

it('lays out roles after those that they inherit, also in a circle', () => {
  const roles = [
    { id: 'c', inherits: ['a', 'b'] },
    { id: 'b', inherits: ['a'] },
    { id: 'a' },
    { id: 'x', inherits: ['y'] },
    { id: 'y', inherits: ['x'] },
  ];
  expect(generationsOf(roles).map((column) => column.map(({ id }) => id).join(''))).toEqual([
    'a',
    'b',
    'c',
    'xy',
  ]);
});

it('combines two edits rule by rule, and not where both changed one', () => {
  const policy = (name, ...rules) => ({
    name,
    rules: rules.map(([id, priority = 0]) => ({ id, priority })),
  });
  const base = policy('Old', ['a'], ['b'], ['c'], ['d']);
  const mine = policy('Old', ['a', 1], ['b'], ['d'], ['m']);
  const theirs = policy('New', ['a'], ['b', 2], ['c'], ['t']);
  expect(combine(base, mine, theirs)).toEqual(policy('New', ['a', 1], ['b', 2], ['m'], ['t']));
  expect(combine(base, mine, policy('Old', ['a', 2], ['b'], ['c'], ['d']))).toBeNull();
  const ordered = [base, mine, theirs].map((one) => ({ ...one, algorithm: 'first-match' }));
  expect(combine(...ordered)).toBeNull();
});

it.each([
  ['both narrow one right', ['update'], ['update one'], ['update other']],
  ['one takes away what the other narrows', ['read'], [], ['read one']],
  ['a new wildcard covers what the other takes away', ['read', 'delete'], ['*'], ['read']],
  ['each takes another right out of a wildcard', ['*'], ['read', 'update'], ['read', 'delete']],
])('does not combine edits of a role where %s', (_where, ...sides) => {
  const roles = sides.map((side) => ({
    id: 'role',
    permissions: side
      .map((words) => words.split(' '))
      .map(([action, custom]) => ({ action, resource: 'note', conditions: custom && { custom } })),
  }));
  expect(combine(...roles)).toBeNull();
});

it('gives the whole of a long list in the lines that are compared', () => {
  const value = Array.from({ length: 20 }, (_, index) => `v${index}`);
  const conditions = { field: 'resource.attributes.title', operator: 'in', value };
  const role = { id: 'role', permissions: [{ action: 'read', resource: 'note', conditions }] };
  expect(linesOf(role, vocabulary).at(-1)).toContain('“v19”');
});
