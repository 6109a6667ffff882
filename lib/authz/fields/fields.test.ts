import { describe, expect, it } from 'vitest';
import { compile, defineCatalog, Rights, readPolicyFile, validate } from '..';

const { catalog, role, policy } = defineCatalog({
  resources: {
    team: { attributes: { open: 'boolean', ownerId: 'string' }, fields: ['name'] },
    person: {
      attributes: { team: 'string', level: 'number' },
      fields: ['name', 'email', 'phone', 'salary', 'address', 'jobs'],
      restricted: ['salary', 'address.door'],
      relations: { teams: { resource: 'team', cardinality: 'many' } },
    },
  },
});

const ada = {
  name: 'Ada',
  email: 'ada@example.test',
  phone: '1',
  salary: 5,
  address: { city: 'Oslo', zip: '1', door: '42' },
  jobs: [
    { title: 'Lead', pay: 1 },
    { title: 'Chief', pay: 2 },
  ],
};
const person = (id, more) => ({
  type: 'person',
  id,
  attributes: { team: 'a', level: 1, ...ada, ...more },
});
const isSelf = (when) => when.eq('resource.id', '$subject.id');

/** One role for each of the details. */
function holderOf(details, policies = [], id = 'me') {
  const roles = details.map((one, index) => role(`r${index}`).grant('read', 'person', one).build());
  return compile({ ...catalog, roles, policies }).for({ id, roles: roles.map((one) => one.id) });
}
const rightsOf = (...details) => holderOf(details).fields('read', person('me'));
const only = (...include) => ({ fields: { include } });
const without = (...exclude) => ({ fields: { exclude } });
const shown = (rights) =>
  ['name', 'email', 'phone', 'salary'].filter((name) => rights.has(name)).join(' ');

it.each([
  [[{}], 'name email phone'],
  [[only('*')], 'name email phone'],
  [[only()], ''],
  [[only('name'), only('email')], 'name email'],
  [[without('phone'), without('phone', 'email')], 'name email'],
  [[only('name'), without('phone')], 'name email'],
  [[only('phone'), without('phone')], 'name email phone'],
  [[{}, without('phone')], 'name email phone'],
  [[only('*', 'salary')], 'name email phone salary'],
  [[{ fields: { include: ['salary', 'name'], exclude: ['salary'] } }], 'name'],
  [[], ''],
])('adds up the fields of %j', (details, expected) => {
  expect(shown(rightsOf(...details))).toBe(expected);
});

it("shows one's own salary, and not that of those whom another role shows", () => {
  const access = holderOf([only('name'), { when: isSelf, ...only('salary') }]);
  expect(['me', 'you'].map((id) => shown(access.fields('read', person(id))))).toEqual([
    'name salary',
    'name',
  ]);
  expect(shown(access.fields('read', 'person'))).toBe('name');
  expect(access.plan('read', 'person', { fields: ['salary'] }).condition).toMatchObject({
    attribute: 'id',
    values: ['me'],
  });
  expect(access.plan('read', 'person', { fields: ['phone'] }).kind).toBe('never');
});

it('opens nothing of a record that is denied', () => {
  const closed = policy('p')
    .rule('r', (rule) => rule.deny())
    .build();
  expect(holderOf([{}], [closed]).fields('read', person('me')).pick(ada)).toEqual({});
});

it.each([
  ['deny-overrides', 'name email'],
  ['allow-overrides', 'name email'],
  ['first-match', 'name'],
  ['highest-priority', 'email'],
])('takes the fields of a %s policy from the rules that decide', (algorithm, expected) => {
  const granting = policy('p')
    .algorithm(algorithm)
    .grants()
    .rule('one', (rule) => rule.of('person').priority(1).terms(only('name')))
    .rule('two', (rule) => rule.of('person').priority(2).terms(only('email')));
  expect(shown(holderOf([], [granting.build()]).fields('read', person('me')))).toBe(expected);
});

describe('dotted paths', () => {
  it.each([
    [only('address'), { address: { city: 'Oslo', zip: '1' } }],
    [only('address.city', 'address.door'), { address: { city: 'Oslo', door: '42' } }],
    [{ fields: { include: ['address'], exclude: ['address.zip'] } }, { address: { city: 'Oslo' } }],
    [only('jobs.title'), { jobs: [{ title: 'Lead' }, { title: 'Chief' }] }],
  ])('pick %j', (details, expected) => {
    expect(rightsOf(details).pick(ada)).toEqual(expected);
  });

  it('make a field whole only when every part is open, through any role', () => {
    expect(rightsOf(only('address')).has('address')).toBe(false);
    expect(rightsOf(only('address'), only('address.door')).has('address')).toBe(true);
    expect(holderOf([only('address')]).plan('read', 'person', { fields: ['address'] }).kind).toBe(
      'never',
    );
  });

  it.each([
    [{ name: 'B', salary: 9 }, { name: 'B' }, ['salary']],
    [{ address: { city: 'Rome', door: '1' } }, { address: { city: 'Rome' } }, ['address.door']],
    [{ address: null }, {}, ['address']],
    [{ address: [] }, {}, ['address']],
    [{ jobs: { title: 'All gone' } }, {}, ['jobs']],
  ])('split the input %j', (input, permitted, refused) => {
    expect(rightsOf(only('name', 'address', 'jobs.title')).split(input, ada)).toEqual({
      permitted,
      refused,
    });
  });

  it('keep a key named __proto__ as data', () => {
    const picked = rightsOf({}).pick(JSON.parse('{"address":{"__proto__":{"door":1}}}'));
    expect(picked.address.door).toBeUndefined();
  });
});

it.each([
  [[undefined, false], true],
  [[true, false], true],
  [[false, false], false],
  [[false, ['teams']], true],
  [[[], ['teams']], true],
  [[[]], false],
])('merges the gates %j into %s', (gates, isOpen) => {
  const groupBy = (gate) => (Array.isArray(gate) ? gate.map(() => 'team') : gate);
  const access = holderOf(
    gates.map((gate) => ({ controls: { include: gate, groupBy: groupBy(gate) } })),
  );
  expect(access.fields('read', person('me')).mayInclude('teams')).toBe(isOpen);
  expect(access.plan('read', 'person', { groupBy: ['team'] }).kind).toBe(
    isOpen ? 'always' : 'never',
  );
});

it("narrows related records by each subject's own sub-scope, unless a role is silent", () => {
  const owned = { related: { teams: (when) => when.isOwner() } };
  const roles = [
    role('own').grant('read', 'person', owned).build(),
    role('all').grant('read', 'person').build(),
  ];
  const authz = compile({ ...catalog, roles });
  const admits = (id, ...held) =>
    authz
      .for({ id, roles: held })
      .fields('read', person('x'))
      .admits('teams', { type: 'team', attributes: { ownerId: 'me' } });
  expect([admits('me', 'own'), admits('you', 'own'), admits('you', 'own', 'all')]).toEqual([
    true,
    false,
    true,
  ]);
});

it.each([
  [[{}], only('name'), true],
  [[only('name')], {}, false],
  [[{}], only('salary'), false],
  [[without('a.b')], only('a'), false],
  [[only('name'), only('email')], only('name', 'email'), true],
  [[{ controls: { include: ['a'] } }], {}, false],
  [[{ controls: { include: ['a.b'] } }], { controls: { include: ['a'] } }, true],
  [[{ related: { a: { all: [] } } }], {}, false],
])('knows whether %j covers %j', (held, wanted, expected) => {
  expect(new Rights(held, ['salary']).covers(wanted)).toBe(expected);
});

it.each([
  [without('salery'), 'UNKNOWN_ATTRIBUTE', 'Did you mean "salary"?'],
  [without('teams.nome'), 'UNKNOWN_ATTRIBUTE', '"team" has no field "nome"'],
  [without('*'), 'INVALID_TYPE', 'a list of fields'],
  [without('address.*'), 'INVALID_TYPE', 'a list of fields'],
  [{ fields: ['name'] }, 'INVALID_TYPE', 'must be an object'],
  [{ fields: { excludes: [] } }, 'UNKNOWN_FIELD', 'Did you mean "exclude"?'],
  [{ ...only('name'), effect: 'deny' }, 'INVALID_RULE', 'whole record'],
  [{ controls: { include: ['teems'] } }, 'UNKNOWN_RELATION', 'Did you mean "teams"?'],
  [
    { related: { teams: { field: 'resource.attributes.level', operator: 'exists' } } },
    'UNKNOWN_ATTRIBUTE',
    '"team"',
  ],
  [{ holding: ['boss'] }, 'UNKNOWN_ROLE', 'no role "boss"'],
])('refuses %j', (terms, code, message) => {
  const roles = [{ id: 'r', permissions: [{ action: 'read', resource: 'person', ...terms }] }];
  expect(validate({ ...catalog, roles }).issues).toMatchObject([
    { code, message: expect.stringContaining(message) },
  ]);
});

it('refuses fields on a rule that cannot grant', () => {
  const idle = policy('p')
    .otherwise('deny')
    .rule('r', (rule) => rule.of('person').terms(only('name')));
  expect(validate({ ...catalog, policies: [idle.build()] }).issues).toMatchObject([
    { code: 'NO_EFFECT' },
  ]);
});

it('keeps a field restricted on a descendant type, and reads fields from a file', () => {
  const { definitions } = readPolicyFile(`
resources:
  person:
    restricted: [salary]
    roles: [self]
    derived_roles: [{ role: self, when: { $resource.id: $actor.id } }]
    rules: [{ effect: permit, permissions: [read], when: { $actor.id: me }, fields: { exclude: [phone] } }]
  person.former: {}
`);
  const access = compile(definitions).for({ id: 'me', roles: [] });
  expect(shown(access.fields('read', { ...person('me'), type: 'person.former' }))).toBe(
    'name email',
  );
});
