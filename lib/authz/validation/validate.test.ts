import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { compile, LIMITS, ValidationError, validate, validatePolicy, validateRoles } from '..';

const catalog = {
  subjectAttributes: { department: 'string' },
  environmentAttributes: { maintenance: 'boolean' },
  resources: {
    post: {
      attributes: { ownerId: 'string', score: 'number', tags: 'string[]' },
      actions: ['read', 'update'],
      relations: { parent: { resource: 'post', cardinality: 'one' } },
      roles: ['owner'],
    },
    tag: { attributes: {}, actions: ['read'] },
  },
};
const rule = { id: 'r', effect: 'deny', priority: 1, actions: ['read'], resources: ['post'] };
const policy = { id: 'p', name: 'P', algorithm: 'first-match', rules: [rule] };
const isOwn = { field: 'resource.attributes.ownerId', operator: 'eq', value: '$subject.id' };
const permissions = [{ action: 'read', resource: 'post' }];

const brief = ({ issues }) =>
  issues.map(({ type, code, path }) =>
    `${type === 'warning' ? 'warning ' : ''}${code} ${path}`.trim(),
  );
const withRule = (changes) => ({ ...policy, rules: [{ ...rule, ...changes }] });
const nested = (depth) => (depth === 0 ? isOwn : { all: [nested(depth - 1)] });

describe('a policy', () => {
  it.each([
    [policy],
    [null, 'INVALID_TYPE'],
    [[], 'INVALID_TYPE'],
    [
      { id: '', algorithm: 'invalid' },
      'MISSING_FIELD id',
      'MISSING_FIELD name',
      'INVALID_ALGORITHM algorithm',
      'MISSING_FIELD rules',
    ],
    [{ ...policy, version: '2' }, 'INVALID_TYPE version'],
    [{ ...policy, id: '__rbac__' }, 'DUPLICATE_POLICY_ID'],
    [{ ...policy, grant: true }, 'UNKNOWN_FIELD grant'],
    [{ ...policy, rules: ['deny'] }, 'INVALID_RULE rules[0]'],
    [{ ...policy, rules: [rule, rule] }, 'warning DUPLICATE_RULE_ID rules[1]'],
    [{ ...policy, targets: { actions: 'read' } }, 'INVALID_TYPE targets.actions'],
    [{ ...policy, targets: { roles: [] } }, 'INVALID_TYPE targets.roles'],
    [{ ...policy, targets: { resources: ['posts'] } }, 'UNKNOWN_RESOURCE targets.resources[0]'],
    [{ ...policy, targets: { roles: ['ghost'] } }, 'warning UNKNOWN_ROLE targets.roles'],
    [withRule({ id: undefined }), 'MISSING_FIELD rules[0].id'],
    [withRule({ effect: 'Allow' }), 'INVALID_EFFECT rules[0].effect'],
    [withRule({ priority: 'high' }), 'INVALID_TYPE rules[0].priority'],
    [withRule({ actions: [] }), 'MISSING_FIELD rules[0].actions'],
    [withRule({ resources: undefined }), 'MISSING_FIELD rules[0].resources'],
    [withRule({ actions: ['update'], resources: ['tag'] }), 'UNKNOWN_ACTION rules[0].actions[0]'],
    [withRule({ actions: ['update'], resources: ['*'], conditions: isOwn })],
    [
      withRule({ resources: ['post', 'tag'], conditions: isOwn }),
      'UNKNOWN_ATTRIBUTE rules[0].conditions.field',
    ],
    [
      { ...withRule({ resources: ['*'], conditions: isOwn }), targets: { resources: ['tag'] } },
      'UNKNOWN_ATTRIBUTE rules[0].conditions.field',
    ],
    [withRule({ holding: ['author'] }), 'UNKNOWN_ROLE rules[0].holding[0]'],
    [withRule({ effect: 'allow' }), 'NO_EFFECT'],
    [{ ...withRule({ effect: 'allow' }), grants: true }],
    [{ ...withRule({ effect: 'allow' }), otherwise: 'deny' }],
  ])('%j gives %s', (given, ...expected) => {
    const result = validatePolicy(given, catalog);
    expect(brief(result)).toEqual(expected);
    expect(result.valid).toBe(expected.every((one) => one.startsWith('warning')));
  });
});

describe('a condition', () => {
  const on = (field, operator, value) => ({
    field: `resource.attributes.${field}`,
    operator,
    value,
  });
  const timed = (operator, value) => ({ field: 'environment.now', operator, value });

  it.each([
    [nested(10), undefined],
    [nested(11), 'TOO_DEEP'],
    [null, 'INVALID_CONDITION'],
    [{}, 'INVALID_CONDITION'],
    [{ all: [], any: [] }, 'INVALID_CONDITION'],
    [{ ...isOwn, not: true }, 'INVALID_CONDITION'],
    [{ ...isOwn, operator: 'equal' }, 'INVALID_OPERATOR'],
    [{ ...isOwn, operator: 'toString' }, 'INVALID_OPERATOR'],
    [{ ...isOwn, value: undefined }, 'INVALID_CONDITION'],
    [{ ...isOwn, value: { in: ['a'] } }, 'INVALID_CONDITION'],
    [{ ...isOwn, value: () => true }, 'INVALID_TYPE'],
    [{ ...isOwn, value: '$subject.attributes.__proto__.id' }, 'INVALID_CONDITION'],
    [{ ...isOwn, value: '$subject.attributes.team' }, 'UNKNOWN_ATTRIBUTE'],
    [{ ...isOwn, field: 'environment.maintainance' }, 'UNKNOWN_ATTRIBUTE'],
    [{ custom: 'absent' }, 'UNKNOWN_EVALUATOR'],
    [on('ownerId', 'exists', false), 'INVALID_CONDITION'],
    [on('ownerId.length', 'gt', 1), 'UNKNOWN_ATTRIBUTE'],
    [on('parent.parent.parent.id', 'eq', 'a'), undefined],
    [on('parent.parent.parent.parent.id', 'eq', 'a'), 'TOO_DEEP'],
    [on('parent.owner', 'eq', 'a'), 'UNKNOWN_ATTRIBUTE'],
    [on('ownerId', 'matches', 'a'.repeat(512)), undefined],
    [on('ownerId', 'matches', 'a'.repeat(513)), 'INVALID_REGEX'],
    [on('ownerId', 'matches', '^[0-9a-f]{8}(-[0-9a-f]{4}){3}-[({\\]]{1000}\\x{1000}$'), undefined],
    [on('ownerId', 'matches', '(a[)]b\\Q)\\E){1,999}'), 'INVALID_REGEX'],
    [on('ownerId', 'matches', '(?i)^[а-яё\\pL]{1,100}$'), undefined],
    [on('ownerId', 'matches', `(?i)${'[\\x{100}-\\x{ffff}]'.repeat(5)}`), 'INVALID_REGEX'],
    [on('ownerId', 'matches', '(?=a)'), 'INVALID_REGEX'],
    [on('ownerId', 'matches', '.{1000}'.repeat(6)), 'INVALID_REGEX'],
    [on('ownerId', 'in', Array(10_001).fill('a')), 'TOO_LARGE'],
    [on('ownerId', 'in_cidr', '192.0.2.1'), 'INVALID_CONDITION'],
    [timed('in_hours', { from: 9, to: 17, timeZone: 'Europe/Atlantis' }), 'INVALID_CONDITION'],
    [timed('in_hours', { from: 9, to: 9, timeZone: 'UTC' }), 'INVALID_CONDITION'],
    [timed('on_weekdays', { days: ['monday'], timeZone: 'UTC' }), 'INVALID_CONDITION'],
    [timed('gt', '2030-01-01'), undefined],
    [timed('gt', '01/02/2030'), 'TYPE_MISMATCH'],
    [on('score', 'gt', '5'), 'TYPE_MISMATCH'],
    [on('score', 'eq', '$subject.id'), 'TYPE_MISMATCH'],
    [on('tags', 'eq', 'a'), 'TYPE_MISMATCH'],
    [on('ownerId', 'in', 'a'), 'TYPE_MISMATCH'],
    [on('ownerId', 'in', ['$subject.id']), 'TYPE_MISMATCH'],
    [on('ownerId', 'eq', null), 'TYPE_MISMATCH'],
  ])('number %# gives its code', (conditions, code) => {
    expect(validatePolicy(withRule({ conditions }), catalog).issues.map((one) => one.code)).toEqual(
      code ? [code] : [],
    );
  });
});

it.each([
  [
    [
      { id: 'a', permissions },
      { id: 'a', permissions },
    ],
    'DUPLICATE_ROLE_ID roles[1]',
  ],
  [[{ id: 'a', permissions, inherits: ['b'] }], 'DANGLING_INHERIT roles[0].inherits'],
  [
    [
      { id: 'a', permissions, inherits: ['b'] },
      { id: 'b', permissions, inherits: ['a'] },
    ],
    'warning CIRCULAR_INHERIT roles[0].inherits',
  ],
  [[{ id: 'a', permissions: [] }], 'warning EMPTY_ROLE roles[0]'],
  [
    [{ id: 'a', permissions: [{ ...permissions[0], efect: 'deny' }] }],
    'UNKNOWN_FIELD roles[0].permissions[0].efect',
  ],
])('the roles %j give %s', (roles, expected) => {
  const result = validateRoles(roles, catalog);
  expect(brief(result)).toEqual([expected]);
  expect(result.issues[0].roleId).toBe('a');
});

it('sees no cycle where two roles inherit one', () => {
  const roles = [['a', 'b', 'c'], ['b', 'd'], ['c', 'd'], ['d']].map(([id, ...inherits]) => ({
    id,
    inherits,
    permissions,
  }));
  expect(validateRoles(roles).issues).toEqual([]);
});

it.each([
  [
    { relations: { a: { resource: 'absent', cardinality: 'one' } } },
    [],
    'UNKNOWN_RESOURCE resources.post.relations.a.resource',
  ],
  [{ required: ['title'] }, [], 'UNKNOWN_ATTRIBUTE resources.post.required'],
  [{ locations: { raed: 'ownerId' } }, [], 'UNKNOWN_ACTION resources.post.locations.raed'],
  [
    { locations: { read: { or: ['ownerId', 'parent.site'] } } },
    [],
    'UNKNOWN_ATTRIBUTE resources.post.locations.read',
  ],
  [{ locations: { read: 'score' } }, [], 'INVALID_TYPE resources.post.locations.read'],
  [{ locations: { read: { and: [] } } }, [], 'INVALID_TYPE resources.post.locations.read'],
  [{}, [{ role: 'owner' }], 'MISSING_FIELD derivedRoles[0]'],
  [{}, [{ role: 'owner', relation: 'parnet' }], 'UNKNOWN_RELATION derivedRoles[0].relation'],
  [
    {},
    [{ role: 'owner', relation: 'parent', fromRole: 'boss' }],
    'UNKNOWN_ROLE derivedRoles[0].fromRole',
  ],
])('a resource with %j and the derived roles %j gives %s', (changes, ways, expected) => {
  const resources = { post: { ...catalog.resources.post, ...changes } };
  const derivedRoles = ways.map((way) => ({ resource: 'post', ...way }));
  expect(brief(validate({ resources, derivedRoles }))).toEqual([expected]);
});

it.each([
  [withRule({ actions: ['updtae'] }), 'update'],
  [withRule({ resources: ['Posts'] }), 'post'],
  [withRule({ effect: 'Deny' }), 'deny'],
  [withRule({ condition: isOwn }), 'conditions'],
  [withRule({ conditions: { ...isOwn, field: 'resource.attributes.owner_id' } }), 'ownerId'],
  [withRule({ conditions: { ...isOwn, operator: 'startsWith' } }), 'starts_with'],
])('suggests what was meant, number %#', (given, meant) => {
  expect(validatePolicy(given, catalog).issues[0].message).toContain(`Did you mean "${meant}"?`);
});

it('refuses a misspelt list of policies', () => {
  for (const given of [{ policy: [policy] }, { policies: [], polices: [policy] }]) {
    expect(() => compile(given)).toThrow('Did you mean "policies"?');
  }
});

describe('past a limit', () => {
  const codesOf = (input) => validate(input).issues.map(({ code }) => code);

  it('gives one error for too many rules', () => {
    const rules = Array(LIMITS.rules + 1).fill(rule);
    expect(validate({ policies: [{ ...policy, rules }] }).issues).toMatchObject([
      { code: 'TOO_LARGE', message: 'There are 50,001 rules, and the limit is 50,000.' },
    ]);
  });

  it('compiles no pattern when together they are too long', () => {
    const conditions = {
      any: Array.from({ length: 200 }, (_, n) => ({
        field: 'scope',
        operator: 'matches',
        value: `(?=a){1000}${n}`,
      })),
    };
    expect(codesOf({ policies: [withRule({ conditions })] })).toEqual(['TOO_LARGE']);
  });

  it('ends on a cycle, and on shared objects that stand for billions', () => {
    const cycle = { all: [] };
    cycle.all.push(cycle);
    let bomb = isOwn;
    for (let level = 0; level < 10; level++) bomb = { all: Array(10).fill(bomb) };
    expect(codesOf({ policies: [withRule({ conditions: cycle })] })).toEqual(['TOO_DEEP']);
    expect(codesOf({ policies: [withRule({ conditions: bomb })] })).toEqual(['TOO_LARGE']);
  });

  it('reports a hundred errors, and lets no warnings crowd one out', () => {
    expect(codesOf({ policies: Array(5000).fill({}) })).toHaveLength(LIMITS.issues);
    expect(
      codesOf({
        policies: [
          { ...policy, rules: Array(500).fill(rule) },
          policy,
          { ...withRule({ effect: 'allow' }), id: 'q' },
        ],
      }),
    ).toContain('NO_EFFECT');
  });
});

it('either refuses or decides, whatever is put wherever', () => {
  const whole = () =>
    structuredClone({
      ...catalog,
      roles: [
        {
          id: 'a',
          inherits: [],
          permissions: [{ ...permissions[0], conditions: { any: [isOwn] } }],
        },
      ],
      policies: [
        { ...withRule({ conditions: nested(1), holding: ['owner'] }), targets: { roles: ['a'] } },
      ],
      derivedRoles: [{ resource: 'post', role: 'owner', relation: 'parent', fromRole: 'owner' }],
    });
  const slots = (holder) =>
    Object.entries(holder).flatMap(([key, value]) => [
      [holder, key],
      ...(typeof value === 'object' ? slots(value) : []),
    ]);

  const junk = fc.oneof(
    fc.anything({ withDate: true, withMap: true, withBigInt: true }),
    fc.constantFrom('constructor', '*', '$', [undefined]),
  );
  const survives = (index, value) => {
    const definitions = whole();
    const [holder, key] = slots(definitions)[index];
    holder[key] = value;
    if (!validate(definitions).valid)
      return void expect(() => compile(definitions)).toThrow(ValidationError);
    const trace = compile(definitions)
      .for({ id: 'u', roles: ['a'] })
      .explain('read', { type: 'post', attributes: {} });
    expect(trace.summary).toMatch(/^(ALLOWED|DENIED)/);
  };
  fc.assert(fc.property(fc.nat(slots(whole()).length - 1), junk, survives), {
    seed: 1,
    numRuns: 3000,
  });
});
