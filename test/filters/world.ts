import fc from 'fast-check';
import {
  definitionsOver,
  list,
  maybe,
  pick,
  rarely,
  record,
  requestOver,
} from '../authz/arbitraries';

// Random policies, subjects and rows for the tables of schema.prisma.

const toItem = (cardinality, key) => ({ resource: 'item', cardinality, key });

export const resources = {
  // So that a wildcard rule can read what items lack.
  user: { attributes: { text: 'string', foreign: 'string' }, actions: [] },
  item: {
    attributes: {
      text: 'string',
      name: 'string',
      real: 'number',
      whole: 'number',
      flag: 'boolean',
      time: 'date',
      due: 'date',
      tags: 'string[]',
      marks: 'string[]',
      parentId: 'string',
      twinId: 'string',
      siteId: 'string',
    },
    required: ['name', 'due'],
    restricted: ['secret'],
    roles: ['owner', 'guest'],
    relations: {
      parent: toItem('one'),
      twin: toItem('one', 'twinId'),
      children: toItem('many'),
      users: { resource: 'user', cardinality: 'many' },
    },
  },
};

export const FIELDS = ['title', 'notes', 'secret'];
export const SITES = ['a', 'b', 'c'];

const TEXTS = [
  'a',
  'a',
  'b',
  'ab',
  'A',
  '',
  '1',
  '%',
  '_',
  '\\',
  'a%',
  'a_b',
  'axb',
  'a\\',
  '\\%',
  "'",
  '😀',
  'NULL',
  '{a,"b"}',
];
const DATES = [0, 1, 1000, -1, 1_800_000_000_000].map((time) => new Date(time));
const STORED = {
  string: pick(...TEXTS),
  number: pick(0, 1, 2, -1, 2_147_483_647),
  boolean: fc.boolean(),
  date: pick(...DATES),
  'string[]': list(pick('a', 'b', '%', '', 'NULL', '{a,"b"}'), 3),
};
const GIVEN = {
  string: fc.oneof({ weight: 12, arbitrary: STORED.string }, pick('a\0b', '\0')),
  number: fc.oneof(
    { weight: 2, arbitrary: STORED.number },
    pick(0.5, 1.5, -0.5, 1e10, -1e10, 1e300),
  ),
  boolean: STORED.boolean,
  date: fc.oneof({ weight: 6, arbitrary: STORED.date }, pick(new Date(8e15), new Date(-8e15))),
  'string[]': fc.oneof(
    { weight: 6, arbitrary: STORED['string[]'] },
    pick(['a', null], ['a', 1], ['\0']),
  ),
};
const TYPES = Object.keys(GIVEN);
const anyValue = fc.oneof(
  ...Object.values(GIVEN),
  list(fc.oneof(GIVEN.string, GIVEN.number), 3),
  pick(null),
);

const ORDERINGS = ['gt', 'gte', 'lt', 'lte'];
const FITTING = {
  string: ['eq', 'neq', 'in', 'nin', 'contains', 'not_contains', 'starts_with', 'ends_with'],
  number: ['eq', 'neq', 'in', 'nin', ...ORDERINGS],
  boolean: ['eq', 'neq', 'in', 'nin'],
  date: ['eq', 'neq', 'in', 'nin', ...ORDERINGS],
  'string[]': ['in', 'nin', 'contains', 'not_contains', 'subset_of', 'superset_of'],
};

const way = fc.oneof(
  { weight: 3, arbitrary: pick('') },
  pick('parent.', 'twin.', 'children.', 'parent.parent.', 'children.parent.', 'twin.children.'),
);

function columnOf(type) {
  const names = Object.keys(resources.item.attributes).filter(
    (name) => resources.item.attributes[name] === type && !name.endsWith('Id'),
  );
  const column = fc
    .tuple(way, pick(...names))
    .map((parts) => `resource.attributes.${parts.join('')}`);
  const others = ['users.text', 'users.id', 'parent.id', 'twin', 'siteId'].map(
    (path) => `resource.attributes.${path}`,
  );
  return type === 'string'
    ? fc.oneof({ weight: 4, arbitrary: column }, pick('resource.id', ...others))
    : column;
}

const anyColumn = fc.oneof(...TYPES.map(columnOf));
const factOf = (type) =>
  pick(`subject.attributes.${type}`, `subject.attributes.${type}`, 'subject.attributes.any');
const reference = (field) => field.map((path) => `$${path}`);
// Policies cannot hold what only a subject's attributes can.
const writable = (value) =>
  value.filter((one) =>
    [one].flat().every((item) => !(item instanceof Date) || Math.abs(item) < 8e15),
  );

function fitting(type, operator) {
  const isList = operator.endsWith('in') || operator.endsWith('set_of');
  const item = type.replace('[]', '');
  const other = isList ? 'string[]' : item;
  const literal = writable(isList && item !== 'string' ? list(GIVEN[item], 3) : GIVEN[other]);
  const compared = (field, value) => record({ field, operator: pick(operator), value });
  return fc.oneof(
    { weight: 4, arbitrary: compared(columnOf(type), literal) },
    { weight: 2, arbitrary: compared(columnOf(type), reference(factOf(other))) },
    { weight: 2, arbitrary: compared(factOf(type), reference(columnOf(other))) },
    compared(columnOf(type), reference(columnOf(other))),
  );
}

const comparison = fc.oneof(
  {
    weight: 30,
    arbitrary: fc.oneof(
      ...TYPES.flatMap((type) => FITTING[type].map((operator) => fitting(type, operator))),
    ),
  },
  {
    weight: 5,
    arbitrary: record({
      field: fc.oneof(anyColumn, factOf('string')),
      operator: pick(...new Set(Object.values(FITTING).flat())),
      value: fc.oneof(writable(anyValue), reference(anyColumn)),
    }),
  },
  {
    weight: 4,
    arbitrary: record({
      field: fc.oneof(
        anyColumn,
        pick('resource.attributes.parent', 'resource.attributes.children'),
      ),
      operator: pick('exists', 'not_exists'),
    }),
  },
  pick(
    { field: 'resource.attributes.text', operator: 'matches', value: '^a' },
    { field: 'resource.attributes.children.name', operator: 'matches', value: 'b' },
    { field: 'resource.attributes.users', operator: 'contains', value: '$subject.id' },
    { custom: 'isFirst' },
  ),
);

const { condition } = fc.letrec((tie) => ({
  condition: fc.oneof(
    { maxDepth: 2 },
    { weight: 2, arbitrary: comparison },
    fc
      .tuple(pick('all', 'any', 'none'), list(tie('condition'), 3))
      .map(([kind, parts]) => ({ [kind]: parts })),
  ),
}));

const derived = pick('owner', 'guest');
const derivation = fc
  .tuple(
    record({ resource: pick('item'), role: derived, conditions: rarely(comparison) }),
    fc.oneof(
      record({ relation: pick('parent', 'children'), fromRole: derived }),
      pick({ relation: 'users' }),
    ),
  )
  .map((parts) => Object.assign(...parts));
const grounds = [
  {
    resource: 'item',
    role: 'owner',
    conditions: { field: 'resource.attributes.text', operator: 'eq', value: '$subject.id' },
  },
  { resource: 'item', role: 'guest', relation: 'users' },
];

const { denyOnly: _denyOnly, ...rules } = definitionsOver({
  action: pick('read', 'read', '*'),
  resource: pick('item'),
  condition,
  conditional: 25,
  holding: rarely(list(derived, 2, 1)),
  terms: record({
    fields: maybe(
      record({
        include: maybe(list(pick('*', ...FIELDS), 2)),
        exclude: rarely(list(pick(...FIELDS), 1)),
      }),
    ),
  }),
});

const foreign = pick('eq', 'neq', 'not_exists').map((operator) => ({
  id: 'wildcard',
  name: 'Reads what items lack',
  algorithm: 'first-match',
  rules: [
    {
      id: 'r',
      effect: 'deny',
      priority: 0,
      actions: ['*'],
      resources: ['*'],
      conditions: {
        all: [
          {
            field: 'resource.attributes.foreign',
            operator,
            ...(operator !== 'not_exists' && { value: '$resource.id' }),
          },
          { field: 'resource.attributes.flag', operator: 'eq', value: true },
        ],
      },
    },
  ],
}));

const locations = pick(
  'none',
  'siteId',
  { or: ['siteId', 'parent.siteId'] },
  { and: ['siteId', { or: ['twin.siteId', 'children.siteId'] }] },
);

export const policyAndSubject = fc
  .tuple(
    record({
      ...rules,
      derivedRoles: list(derivation, 2).map((ways) => [...ways, ...grounds]),
      maxRoleDepth: pick(0, 1, 2),
    }),
    rarely(foreign),
    locations,
    requestOver({
      action: pick('read'),
      resource: pick(undefined),
      locatedRoles: list(record({ role: pick('a', 'b', 'c'), location: pick(...SITES) }), 3),
    }),
    record({ ...GIVEN, any: maybe(anyValue, 4) }),
  )
  .map(([definitions, wildcard, read, request, attributes]) => ({
    definitions: {
      ...definitions,
      policies: [...definitions.policies, ...(wildcard ? [wildcard] : [])],
      resources: { ...resources, item: { ...resources.item, locations: { read } } },
    },
    request: { ...request, subject: { ...request.subject, attributes } },
  }));

const IDS = ['a', 'b', ...Array.from({ length: 22 }, (_, index) => `i${index}`)];
const orNull = (arbitrary) => fc.option(arbitrary, { freq: 4 });

export const items = fc.tuple(
  ...IDS.map((id) =>
    record({
      id: pick(id),
      text: orNull(STORED.string),
      name: STORED.string,
      real: orNull(fc.oneof(STORED.number, pick(0.5, 1.5, -0.5, 1e10))),
      whole: orNull(STORED.number),
      flag: orNull(STORED.boolean),
      time: orNull(STORED.date),
      due: STORED.date,
      tags: orNull(STORED['string[]']),
      marks: orNull(STORED['string[]']),
      parentId: orNull(pick(...IDS.slice(0, 12), 'missing')),
      twinId: orNull(pick(...IDS)),
      siteId: orNull(pick(...SITES)),
      users: fc.subarray(['a', 'b', 'c']),
    }),
  ),
);
