import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { compile, createEngine, memoryStore, readPolicyFile } from '..';

const user = (id, attributes = {}) => ({ id, type: 'User', roles: [], attributes });
const ref = (type, id) => ({ type, id });

const TABLES = {
  User: { member: { department: 'Sales' }, other: { department: 'Legal' } },
  Organization: { org: { owners: [ref('User', 'owner')] } },
  Project: {
    open: { org: ref('Organization', 'org'), department: 'Sales', members: ['other', 'member'] },
    closed: { org: 'org', status: 'closed', members: [] },
  },
  Task: {
    plain: { project: 'open', assignee: ref('User', 'assignee'), watchers: ['x', 'watcher'] },
    ...Object.fromEntries(
      Object.entries({
        archived: { archived: true },
        late: { project: 'closed' },
        draft: { status: 'draft' },
        wiki: { tags: ['wiki'] },
        public: { isPublic: true },
        orphan: { project: null },
        dangling: { project: 'deleted' },
        foreign: { assignee: ref('Service', 'assignee') },
      }).map(([id, more]) => [
        id,
        { project: 'open', assignee: 'assignee', watchers: ['watcher'], ...more },
      ]),
    ),
  },
};

function start(overrides = {}) {
  const calls = [];
  const resolver = (type) => (ids) => {
    calls.push(`${type} ${ids}`);
    return ids.flatMap((id) => (TABLES[type][id] ? { id, ...TABLES[type][id] } : []));
  };
  const resolvers = Object.fromEntries(Object.keys(TABLES).map((type) => [type, resolver(type)]));
  const evaluators = { isAfterHours: async ({ environment }) => environment.hour >= 17 };
  const file = readFileSync(new URL('workspace.yaml', import.meta.url));
  const { definitions } = readPolicyFile(file, { evaluators: Object.keys(evaluators) });
  const engine = createEngine({
    ...definitions,
    store: memoryStore(),
    resolvers: { ...resolvers, ...overrides.resolvers },
    evaluators: { ...evaluators, ...overrides.evaluators },
    hooks: overrides.hooks,
  });
  return { engine, calls };
}

describe('a resource policy', () => {
  const root = user('root', { isSuperAdmin: true });
  const [assignee, watcher] = [user('assignee'), user('watcher')];

  it.each([
    ['a global role gives `all`', root, 'delete', 'Project open', true],
    ['`all` is only what is declared', root, 'rename', 'Project open', false],
    [
      'a global role has an actor type',
      { ...root, type: 'Service' },
      'delete',
      'Project open',
      false,
    ],
    ['a role flows down two relations', user('owner'), 'update', 'Task plain', true],
    ['but not down a missing one', user('owner'), 'update', 'Task orphan', false],
    ['the assignee edits', assignee, 'update', 'Task plain', true],
    [
      'another type of actor with that id does not',
      { ...assignee, type: 'Service' },
      'read',
      'Task plain',
      false,
    ],
    ['nor does a user, where a service is assigned', assignee, 'read', 'Task foreign', false],
    ['one of many watchers reads', watcher, 'read', 'Task plain', true],
    ['and only reads', watcher, 'update', 'Task plain', false],
    [
      'an actor type and a condition give a role',
      user('u', { department: 'Qualität' }),
      'read',
      'Task plain',
      true,
    ],
    [
      'a condition alone gives a role',
      { id: 's', roles: [] },
      'read',
      'Task public',
      true,
      { sharing: true },
    ],
    ['but not without the environment', user('u'), 'read', 'Task public', false],
    ['a forbid beats every grant', root, 'update', 'Task archived', false],
    ['a forbid reads a related record', assignee, 'update', 'Task late', false],
    ['and applies when that record is gone', assignee, 'update', 'Task dangling', false],
    ['but not when there is none', assignee, 'update', 'Task orphan', true],
    ['a forbid for a role', assignee, 'delete', 'Task draft', false],
    ['a permit raises a role', watcher, 'update', 'Task wiki', true],
    ['but gives nothing to a stranger', user('u'), 'update', 'Task wiki', false],
    [
      'a permit compares two paths',
      user('assignee', { department: 'Sales' }),
      'archive',
      'Task plain',
      true,
    ],
    ['which may differ', user('assignee', { department: 'Legal' }), 'archive', 'Task plain', false],
    [
      'any of many records may match',
      user('u', { department: 'Sales' }),
      'read',
      'Project open',
      true,
    ],
    ['none does among none', user('u', { department: 'Sales' }), 'read', 'Project closed', false],
    [
      'a permit without roles needs some role',
      { ...user('u', { department: 'Sales' }), type: 'Service' },
      'read',
      'Project open',
      false,
    ],
    ['an evaluator spares', assignee, 'publish', 'Task plain', true, { hour: 10 }],
    ['an evaluator forbids', assignee, 'publish', 'Task plain', false, { hour: 20 }],
  ])('%s', async (_name, subject, action, record, expected, environment) => {
    const asked = [subject, action, ref(...record.split(' ')), { environment }];
    const { engine } = start();
    expect(await engine.can(...asked)).toBe(expected);
    expect((await engine.explain(...asked)).decision.allowed).toBe(expected);
  });

  it('blames no forbid that it has not looked into', async () => {
    const { reason } = await start().engine.check(user('u'), 'update', ref('Task', 'plain'));
    expect(reason).toBe('Nothing grants "update" on Task.');
    const unheld = createEngine({
      store: memoryStore(),
      ...readPolicyFile(
        'resources: { A: { rules: [{ effect: forbid, permissions: [x], when: { $resource.n: 1 } }] } }',
      ).definitions,
      resolvers: { A: ([id]) => [{ id, n: 2 }] },
    });
    expect((await unheld.check('u', 'x', ref('A', '1'))).reason).toBe('Nothing grants "x" on A.');
  });

  it('lists the roles on a record, and the path to each', async () => {
    const { engine } = start();
    const [owner, task] = [user('owner', { department: 'Qualität' }), ref('Task', 'plain')];
    expect(await engine.resolvedRoles(owner, task)).toEqual(['viewer', 'editor']);
    expect((await engine.explain(owner, 'read', task)).roles.map(({ path }) => path)).toEqual([
      ['any User who meets the condition', 'viewer on Task "plain"'],
      [
        'owners of Organization "org"',
        'admin on Organization "org"',
        'admin on Project "open"',
        'editor on Task "plain"',
      ],
    ]);
  });
});

describe('resolvers', () => {
  it('are called in batches, once for each record in a request', async () => {
    const { engine, calls } = start();
    const checks = ['plain', 'late', 'draft'].flatMap((resourceId) =>
      ['update', 'delete'].map((action) => ({ action, resource: 'Task', resourceId })),
    );
    const map = await engine.permissions(user('owner'), checks);
    expect(Object.values(map)).toEqual([true, true, false, false, true, false]);
    expect(calls).toEqual(['Task plain,late,draft', 'Project open,closed', 'Organization org']);

    await engine.permissions(user('owner'), checks);
    expect(calls).toHaveLength(6);
  });

  it('are not called when what was passed in already allows', async () => {
    const { engine, calls } = start();
    const task = { ...ref('Task', 'plain'), attributes: { watchers: ['u'] } };
    expect(await engine.can(user('u'), 'read', task)).toBe(true);
    expect(calls).toEqual([]);
  });

  it.each([
    [
      'a resolver',
      { resolvers: { Project: () => Promise.reject(new Error('down')) } },
      '"status" of Project "open" was not loaded',
    ],
    [
      'an evaluator',
      { evaluators: { isAfterHours: () => Promise.reject(new Error('down')) } },
      '"isAfterHours" gave no answer',
    ],
  ])('%s that fails lets a forbid apply, and is reported', async (_name, broken, cause) => {
    const errors = [];
    const { engine } = start({
      ...broken,
      hooks: { onError: ({ message }) => errors.push(message) },
    });
    const decision = await engine.check(user('assignee'), 'publish', ref('Task', 'plain'));
    expect(decision).toMatchObject({
      allowed: false,
      policy: 'Task',
      reason: expect.stringContaining(cause),
    });
    expect(errors).toEqual(['down']);
  });
});

describe('folders in folders', () => {
  const { definitions } = readPolicyFile(`
    resources:
      Folder:
        roles: [owner, guest]
        relations:
          parents: { resource: Folder, cardinality: many }
          owner: { resource: User, cardinality: one, key: ownerId }
        grants: { owner: [read] }
        derived_roles:
          - { role: owner, from_relation: owner }
          - { role: owner, from_role: owner, on_relation: parents }
          - { role: guest, actor_type: User }
        rules:
          - { effect: permit, permissions: [claim], when: {} }
          - { effect: forbid, permissions: [claim], roles: [owner], when: {} }
  `);
  const check = (action, rowFor, more) =>
    createEngine({
      ...definitions,
      ...more,
      store: memoryStore(),
      resolvers: { Folder: (ids) => ids.map((id) => ({ id, ownerId: null, ...rowFor(id) })) },
    }).check(user('u'), action, ref('Folder', '0'));
  const chain = (length) => (id) =>
    Number(id) < length ? { parents: [Number(id) + 1] } : { parents: [], ownerId: 'u' };

  it('pass a role along five relations, or as many as is set', async () => {
    expect((await check('read', chain(5))).allowed).toBe(true);
    expect((await check('read', chain(6))).reason).toContain('past 5 relations');
    expect((await check('read', chain(6), { maxRoleDepth: 6 })).allowed).toBe(true);
  });

  it('leave a role unknown in a cycle, so that it grants nothing and still forbids', async () => {
    const cycle = (id) => ({ parents: [id === '0' ? '1' : '0'] });
    expect((await check('read', cycle)).allowed).toBe(false);
    expect(await check('claim', cycle)).toMatchObject({
      allowed: false,
      reason: expect.stringContaining('in a circle'),
    });
    expect((await check('claim', () => ({ parents: [] }))).allowed).toBe(true);
  });

  it('end where every folder is in every other', async () => {
    const parents = Array.from({ length: 60 }, (_, n) => String(n));
    expect((await check('read', () => ({ parents }), { maxRoleDepth: 20 })).allowed).toBe(false);
  });

  it('stop loading at the limit of records', async () => {
    let loaded = 0;
    const wide = (id) => {
      loaded++;
      return { parents: Array.from({ length: 30 }, (_, n) => `${id}.${n}`) };
    };
    expect(await check('claim', wide)).toMatchObject({
      allowed: false,
      reason: expect.stringContaining('more than 10,000 records'),
    });
    expect(loaded).toBeLessThanOrEqual(10_000);
  });

  it('need no resolver for rows that come with their relations', () => {
    const access = compile(definitions).for(user('u'));
    const folder = (parent) => ({
      type: 'Folder',
      attributes: { ownerId: null, parents: [parent] },
    });
    expect(access.can('read', folder({ id: 'p', ownerId: 'u' }))).toBe(true);
    expect(
      access.can('read', folder({ type: 'Folder', id: 'p', attributes: { ownerId: 'u' } })),
    ).toBe(true);
    expect(access.can('claim', folder({ id: 'p', ownerId: 'v', parents: [] }))).toBe(true);
    expect(access.can('claim', folder('p'))).toBe(false);
  });
});
