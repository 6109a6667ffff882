import { describe, expect, it } from 'vitest';
import { defineCatalog } from '..';

const { role, bundle, policy, rule, when, derive, compile } = defineCatalog({});

const compare = (field, operator, value) => ({ field, operator, value });

it.each([
  [when().isOwner(), compare('resource.attributes.ownerId', 'eq', '$subject.id')],
  [
    when().isOwner('resource.attributes.authorId'),
    compare('resource.attributes.authorId', 'eq', '$subject.id'),
  ],
  [when().role('admin'), compare('subject.roles', 'contains', 'admin')],
  [when().role('$subject.id'), compare('subject.roles', 'contains', '$$subject.id')],
  [when().roles('a', 'b'), compare('subject.roles', 'in', ['a', 'b'])],
  [when().scope('acme'), compare('scope', 'eq', 'acme')],
  [when().scopes('a', 'b'), compare('scope', 'in', ['a', 'b'])],
  [when().resourceType('a', 'b'), compare('resource.type', 'in', ['a', 'b'])],
  [when().attr('level', 'gte', 3), compare('subject.attributes.level', 'gte', 3)],
  [
    when().resourceAttr('at', 'lt', new Date(0)),
    compare('resource.attributes.at', 'lt', { date: '1970-01-01T00:00:00.000Z' }),
  ],
  [when().env('ip', 'starts_with', '192.'), compare('environment.ip', 'starts_with', '192.')],
  [when().check('scope', 'not_exists'), compare('scope', 'not_exists')],
  [when().exists('scope'), compare('scope', 'exists')],
  [when().fromNetwork('192.0.2.0/24'), compare('environment.ip', 'in_cidr', ['192.0.2.0/24'])],
  [when().custom('isLate'), { custom: 'isLate' }],
  [
    when().or((any) => any.custom('a').and((all) => all.custom('b'))),
    { any: [{ custom: 'a' }, { all: [{ custom: 'b' }] }] },
  ],
  [when().not((none) => none.custom('a')), { none: [{ custom: 'a' }] }],
  ...['eq', 'neq', 'gt', 'gte', 'lt', 'lte', 'in', 'contains', 'matches'].map((operator) => [
    when()[operator]('scope', 'x'),
    compare('scope', operator, 'x'),
  ]),
])('shortcut number %# is its condition', (built, condition) => {
  expect(built.buildAll()).toEqual({ all: [condition] });
});

it('builds plain data, with the defaults filled in', () => {
  const built = policy('p')
    .desc('About')
    .version(2)
    .target({ roles: ['editor'] })
    .addRule(rule('first').build())
    .rule('second', (r) =>
      r
        .deny()
        .on('update')
        .of('post')
        .priority(100)
        .meta({ a: 1 })
        .forScope('acme')
        .whenAny((w) => w.custom('a').custom('b')),
    )
    .build();
  expect(built).toStrictEqual({
    id: 'p',
    name: 'p',
    description: 'About',
    version: 2,
    algorithm: 'deny-overrides',
    targets: { roles: ['editor'] },
    rules: [
      { id: 'first', effect: 'allow', priority: 10, actions: ['*'], resources: ['*'] },
      {
        id: 'second',
        effect: 'deny',
        priority: 100,
        actions: ['update'],
        resources: ['post'],
        metadata: { a: 1 },
        conditions: {
          all: [compare('scope', 'in', ['acme']), { any: [{ custom: 'a' }, { custom: 'b' }] }],
        },
      },
    ],
  });
});

it('leaves a builder as it was when another is made from it', () => {
  const reader = role('a').grant('read', 'post');
  reader.grant('delete', 'post');
  expect(reader.build().permissions).toEqual([{ action: 'read', resource: 'post' }]);
});

it('refuses a callback that drops its result, and forgets no earlier call', () => {
  const dropped = (builder) => builder;
  expect(() => role('a').grant('read', 'post', dropped)).toThrow('no condition');
  expect(() => rule('r').when((w) => w.not(dropped))).toThrow('no condition');
  expect(() => policy('p').rule('r', dropped)).toThrow('says nothing');

  expect(rule('r').on('a').on('b').of('x').of('y').build()).toMatchObject({
    actions: ['a', 'b'],
    resources: ['x', 'y'],
  });
  expect(
    policy('p')
      .target({ roles: ['a'] })
      .target({ actions: ['b'] })
      .build().targets,
  ).toEqual({ roles: ['a'], actions: ['b'] });
});

describe('a blog', () => {
  const writing = bundle((r) => r.grant(['create', 'update', 'delete'], 'post'));
  const roles = [
    role('viewer').grant('read', 'post').grant('read', 'dashboard'),
    role('editor').inherits('viewer').use(writing),
    role('admin').inherits('editor').grant('manage', 'user'),
    role('org-admin').grantScoped('acme', 'manage', 'user').grant('read', 'post'),
    role('acme-editor').scope('acme').use(writing),
    role('banned').deny('*', 'post'),
  ].map((one) => one.build());

  const ownersOnly = policy('owners').rule('others', (r) =>
    r
      .deny()
      .on('update', 'delete')
      .of('post')
      .when((w) => w.neq('resource.attributes.ownerId', '$subject.id').not((n) => n.role('admin'))),
  );
  const noDrafts = policy('drafts')
    .rule('reading', (r) => r.on('read').of('post'))
    .rule('drafts', (r) =>
      r
        .deny()
        .on('read')
        .of('post')
        .when((w) => w.resourceAttr('status', 'eq', 'draft')),
    );
  const adminsOnly = policy('admins')
    .algorithm('allow-overrides')
    .rule('default', (r) => r.deny())
    .rule('admins', (r) => r.when((w) => w.role('admin')));
  const blockedAddress = policy('address')
    .algorithm('first-match')
    .rule('block', (r) => r.deny().when((w) => w.env('ip', 'eq', '192.0.2.99')))
    .rule('rest', (r) => r.allow());
  const maintenance = policy('maintenance')
    .algorithm('highest-priority')
    .rule('reading', (r) => r.on('read').of('post'))
    .rule('closed', (r) =>
      r
        .deny()
        .priority(100)
        .when((w) => w.env('maintenanceMode', 'eq', true)),
    );
  const isolation = policy('tenants').rule('others', (r) =>
    r.deny().when((w) => w.resourceAttr('tenantId', 'neq', '$scope')),
  );
  const officeHours = policy('hours')
    .otherwise('deny')
    .target({ actions: ['update'] })
    .rule('open', (r) =>
      r.when((w) =>
        w
          .duringHours({ from: 9, to: 17, timeZone: 'UTC' })
          .not((n) => n.onWeekdays({ days: ['sat', 'sun'], timeZone: 'UTC' })),
      ),
    );
  const at = (instant) => ({ environment: { timestamp: Date.parse(instant) } });

  it.each([
    ['editor', 'update post', { ownerId: 'u' }, ownersOnly, {}, true],
    ['editor', 'update post', { ownerId: 'v' }, ownersOnly, {}, false],
    ['editor', 'update post', { author: 'u' }, ownersOnly, {}, false],
    ['admin', 'delete post', { ownerId: 'v' }, ownersOnly, {}, true],
    ['viewer', 'read post', { status: 'draft' }, noDrafts, {}, false],
    ['viewer', 'read post', { status: 'published' }, noDrafts, {}, true],
    ['admin', 'read post', {}, adminsOnly, {}, true],
    ['editor', 'read post', {}, adminsOnly, {}, false],
    ['viewer', 'read post', {}, blockedAddress, { environment: { ip: '192.0.2.99' } }, false],
    ['viewer', 'read post', {}, blockedAddress, { environment: { ip: '192.0.2.1' } }, true],
    ['viewer', 'delete post', {}, blockedAddress, { environment: { ip: '192.0.2.1' } }, false],
    ['viewer', 'read post', {}, maintenance, { environment: { maintenanceMode: true } }, false],
    ['viewer', 'read post', {}, maintenance, {}, true],
    ['admin', 'read post', { tenantId: 'globex' }, isolation, { scope: 'acme' }, false],
    ['admin', 'read post', { tenantId: 'acme' }, isolation, { scope: 'acme' }, true],
    ['editor', 'update post', {}, officeHours, at('2030-01-04T10:00Z'), true],
    ['editor', 'update post', {}, officeHours, at('2030-01-05T10:00Z'), false],
    ['editor', 'read post', {}, officeHours, at('2030-01-05T10:00Z'), true],
    ['org-admin', 'manage user', {}, undefined, { scope: 'acme' }, true],
    ['org-admin', 'manage user', {}, undefined, { scope: 'globex' }, false],
    ['org-admin', 'read post', {}, undefined, { scope: 'globex' }, true],
    ['acme-editor', 'create post', {}, undefined, { scope: 'acme' }, true],
    ['acme-editor', 'create post', {}, undefined, {}, false],
    ['viewer', 'read dashboard.users', {}, undefined, {}, true],
    ['viewer', 'read analytics', {}, undefined, {}, false],
    ['viewer banned', 'read post', {}, undefined, {}, false],
  ])('%s asks to %s with %j (case %#)', (held, asked, attributes, given, context, expected) => {
    const [action, type] = asked.split(' ');
    const authz = compile({ roles, policies: given ? [given.build()] : [] });
    expect(
      authz.for({ id: 'u', roles: held.split(' ') }, context).can(action, { type, attributes }),
    ).toBe(expected);
  });
});

it.each([
  ['create', { timestamp: Date.parse('2030-01-04T16:59Z') }, true],
  ['create', { timestamp: Date.parse('2030-01-04T17:00Z') }, false],
  ['create', { now: new Date('2030-01-04T16:59Z') }, true],
  ['create', undefined, false],
  ['delete', { ip: '10.0.3.4' }, true],
  ['delete', { ip: '10.1.3.4' }, false],
  ['publish', { flags: { 'bulk-publish': true } }, true],
  ['publish', { flags: {} }, false],
])('a role may %s in the environment %j: %s', (action, environment, expected) => {
  const clerk = role('clerk')
    .grant('create', 'invoice', (w) => w.duringHours({ from: 9, to: 17, timeZone: 'UTC' }))
    .grant('delete', 'invoice', (w) => w.fromNetwork('10.0.0.0/16'))
    .grant('publish', 'invoice', (w) => w.env('flags.bulk-publish', 'eq', true));
  const access = compile({ roles: [clerk.build()] }).for(
    { id: 'u', roles: ['clerk'] },
    { environment },
  );
  expect(access.can(action, 'invoice')).toBe(expected);
});

it('derives a role in code, with an evaluator that must answer at once', () => {
  const typed = defineCatalog({ resources: { post: { roles: ['fan'] } } });
  const definitions = {
    derivedRoles: [derive('post', 'fan', { when: (w) => w.custom('isFan') })],
    policies: [
      policy('p')
        .grants()
        .rule('r', (r) => r.holding('fan'))
        .build(),
    ],
  };
  const can = (isFan) =>
    typed
      .compile(definitions, { evaluators: { isFan } })
      .for({ id: 'u', roles: [] })
      .can('read', { type: 'post' });
  const evaluators = [
    () => true,
    () => false,
    () => 'yes',
    async () => true,
    () => Promise.reject(new Error('late')),
  ];
  expect(evaluators.map(can)).toEqual([true, false, false, false, false]);
});
