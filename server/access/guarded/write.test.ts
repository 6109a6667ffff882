import { beforeEach, describe, expect, it } from 'vitest';
import { z } from 'zod';
import { actorIn, actorWith, createTeam } from '@/test/factories';
import { outcomes, whileCommitting } from '@/test/helpers';
import { documents, seats } from '@/test/product/guarded/models';
import { addDocument, addProject } from '@/test/product/guarded/records';
import { DOC, PROJECT, SEAT } from '@/test/product/guarded/resources';
import { is } from '@/test/product/guarded/rules';
import { db } from '../../database/client';
import { engine } from '../engine';
import { prismaStore } from '../store/prisma';
import { guardModel } from './model';

let team = {};
const as = (role) => actorIn(team.tenant, team[role]);
const add = (data) => addDocument(team.tenant, data);
const stored = ({ id }) => db().gatehouseDoc.findUnique({ where: { id } });
const may = (action, more) => ({ action, resource: DOC, ...more });
const holder = (...permissions) => actorWith(team.tenant, permissions);
const DROP = { forbidden: 'drop' };

beforeEach(async () => {
  team = await createTeam();
});

describe('forbidden input', () => {
  const input = { title: 'New', internalNotes: 'New', createdAt: '2020-01-01' };

  it('is refused by name, and nothing is written', async () => {
    const document = await add();
    await expect(documents.update(await as('editor'), document.id, input)).rejects.toMatchObject({
      status: 403,
      message: 'You may not write createdAt, internalNotes.',
    });
    expect(await stored(document)).toEqual(document);
  });

  it('is dropped if the caller says so, unless that leaves nothing', async () => {
    const [actor, document] = [await as('editor'), await add()];
    await documents.update(actor, document.id, input, DROP);
    expect(await stored(document)).toMatchObject({
      title: 'New',
      internalNotes: '',
      createdAt: document.createdAt,
    });
    expect(
      await outcomes([documents.update(actor, document.id, { internalNotes: 'New' }, DROP)]),
    ).toEqual(['forbidden']);
  });

  it('is judged on the very record that is created', async () => {
    const actor = await holder(
      may('create', { fields: { include: ['title', 'status'] } }),
      may('create', {
        conditions: is('status', 'eq', 'review'),
        fields: { include: ['reviewComments'] },
      }),
    );
    const create = (status, options) =>
      documents.create(actor, { title: 'A', status, reviewComments: 'Mine' }, options);
    expect(await outcomes([create('draft')])).toEqual(['forbidden']);
    const created = [await create('draft', DROP), await create('review')];
    expect(created.map(Object.keys)).toEqual([['id'], ['id']]);
    const rows = await db().gatehouseDoc.findMany({
      where: { tenantId: team.tenant.id },
      orderBy: { id: 'asc' },
    });
    expect(rows.map(({ reviewComments }) => reviewComments)).toEqual(['', 'Mine']);
  });

  it('does not include what one was shown and sends back', async () => {
    const [actor, { id }] = [
      await as('editor'),
      await add({ status: 'published', authorId: team.admin.id, publishedAt: new Date() }),
    ];
    const shown = JSON.parse(JSON.stringify(await documents.get(actor, id)));
    expect(await documents.update(actor, id, { ...shown, title: 'New' })).toMatchObject({
      title: 'New',
    });
    expect(
      await outcomes([documents.update(actor, id, { updatedAt: shown.updatedAt, title: 'Newer' })]),
    ).toEqual(['stale']);
  });
});

it.each([
  [{ titel: 'A' }, 'no field "titel"'],
  [JSON.parse('{"__proto__":{"title":"A"}}'), 'no field "__proto__"'],
  [
    { project: { update: { archived: false } } },
    '"project" cannot be written through a gatehouse doc. Set projectId',
  ],
  [{ tenant: { connect: { slug: 'acme' } } }, 'no field "tenant"'],
  [{ title: { set: 'A' } }, 'Title must be text'],
  [{ title: 'A', updatedAt: 'then' }, 'updatedAt must be the time'],
  [{ publishedAt: '0000-01-01' }, 'Published on must be in the years'],
  [{}, 'Send at least one of title'],
  [[], 'must be an object'],
])('refuses the update %j with a 400, even when dropping', async (input, message) => {
  const { id } = await add();
  await expect(documents.update(await as('admin'), id, input, DROP)).rejects.toMatchObject({
    status: 400,
    message: expect.stringContaining(message),
  });
});

it('runs no Prisma operation that a loose schema lets through', async () => {
  const loose = guardModel(DOC, { input: { title: z.unknown() } });
  await expect(
    loose.update(await as('admin'), (await add()).id, { title: { set: 'A' } }),
  ).rejects.toThrow('plain value');
});

it('links only to a record that the actor can read, and says the same of all others', async () => {
  const actor = await as('author');
  const targets = [
    await addProject(team.tenant),
    await addProject((await createTeam()).tenant, [], { ownerId: team.author.id }),
    { id: 'none' },
  ];
  const { id } = await add({ authorId: team.author.id });
  for (const { id: projectId } of targets) {
    for (const attempt of [
      () => documents.create(actor, { title: 'A', projectId }),
      () => documents.update(actor, id, { projectId }),
    ]) {
      await expect(attempt()).rejects.toThrow(
        'projectId names a record that does not exist, or that you do not have access to.',
      );
    }
  }
});

it.each([
  ['editing it', [may('read'), may('update', { conditions: is('status', 'eq', 'draft') })]],
  ['reading it', [may('read', { conditions: is('status', 'eq', 'draft') }), may('update')]],
  [
    'writing that field',
    [
      may('read'),
      may('update', { fields: { include: ['title'] } }),
      may('update', { conditions: is('status', 'eq', 'draft') }),
    ],
  ],
])('refuses an update that would end the right of %s', async (_what, permissions) => {
  const [actor, document] = [await holder(...permissions), await add()];
  const attempts = [
    documents.update(actor, document.id, { status: 'review' }),
    documents.updateMany(actor, { id: document.id }, { status: 'review' }),
  ];
  expect(await outcomes(attempts)).toEqual(['forbidden', 'forbidden']);
  expect(await stored(document)).toEqual(document);
});

it('tells of a broken constraint only someone who could have written the row', async () => {
  const actor = await holder(
    { action: 'read', resource: PROJECT },
    { action: 'create', resource: SEAT, holding: ['lead'] },
  );
  const users = [team.viewer, team.editor, (await createTeam()).admin];
  const answers = async (members) => {
    const { id: projectId } = await addProject(team.tenant, members);
    const attempts = users.map(({ id: userId }) =>
      seats.create(actor, { projectId, userId, role: 'reader' }),
    );
    return Promise.all(
      attempts.map((attempt) =>
        attempt.then(
          () => 'ok',
          ({ status, message }) => `${status} ${message}`,
        ),
      ),
    );
  };
  expect(new Set(await answers([[team.viewer, 'reader']])).size).toBe(1);
  expect(
    await answers([
      [team.viewer, 'reader'],
      [actor.user, 'lead'],
    ]),
  ).toEqual([
    '409 There is already a gatehouse seat with the same projectId and userId.',
    'ok',
    expect.stringMatching(/^400 userId names a record/),
  ]);
});

it.each([
  [
    'a bulk create',
    [{ action: 'create', holding: ['lead'] }],
    (actor, row) => seats.createMany(actor, [row]),
  ],
  [
    'a create with a field that is closed on that record',
    [
      { action: 'create', holding: ['lead'] },
      { action: 'create', fields: { include: ['projectId', 'role'] } },
    ],
    (actor, row) => seats.create(actor, row),
  ],
  [
    'an update',
    [{ action: '*', conditions: is('userId', 'eq', '$subject.id') }],
    (actor, { userId }, ownId) => seats.update(actor, ownId, { userId }),
  ],
])(
  'refuses %s in the same words, whether or not a hidden row is in its way',
  async (_what, permissions, write) => {
    const actor = await holder(
      { action: 'read', resource: PROJECT },
      ...permissions.map((one) => ({ ...one, resource: SEAT })),
    );
    const { id: projectId } = await addProject(team.tenant, [
      [team.viewer, 'reader'],
      [actor.user, 'reader'],
    ]);
    const own = await db().gatehouseSeat.findFirst({ where: { userId: actor.user.id } });
    const refusalFor = ({ id: userId }) =>
      write(actor, { projectId, userId, role: 'reader' }, own.id).catch(
        ({ status, message, details }) => ({ status, message, details }),
      );
    const forStranger = await refusalFor(team.editor);
    expect(forStranger.status).toBe(403);
    expect(await refusalFor(team.viewer)).toEqual(forStranger);
  },
);

it('shows only the id of a new record that the actor cannot read', async () => {
  const actor = await holder(
    may('create'),
    may('read', { conditions: is('status', 'eq', 'review') }),
  );
  expect(Object.keys(await documents.create(actor, { title: 'A' }))).toEqual(['id']);
});

it('refuses bad input for a bulk update that finds no row', async () => {
  expect(
    await outcomes([documents.updateMany(await as('admin'), { title: 'none' }, { title: '' })]),
  ).toEqual(['invalid_input']);
});

it('lets no row vouch for its own move', async () => {
  const members = guardModel(SEAT, {
    input: { projectId: z.string(), role: z.string() },
  });
  const actor = await holder(
    { action: 'read', resource: '*' },
    { action: 'update', resource: SEAT, holding: ['lead'] },
  );
  const [mine, other] = [
    await addProject(team.tenant, [[actor.user, 'lead']]),
    await addProject(team.tenant),
  ];
  const { id } = await db().gatehouseSeat.findFirst({ where: { projectId: mine.id } });
  expect(await outcomes([members.update(actor, id, { projectId: other.id })])).toEqual([
    'forbidden',
  ]);
  expect(await outcomes([members.update(actor, id, { role: 'lead' })])).toEqual(['ok']);
});

it('lets a change of state end the right to read, and then shows only the id', async () => {
  const actor = await holder(
    may('read', { conditions: is('archived', 'eq', false) }),
    may('archive'),
  );
  const { id } = await add();
  expect(await documents.act(actor, 'archive', id)).toEqual({ id });
  expect(await outcomes([documents.act(actor, 'constructor', id)])).toEqual(['not_found']);
});

describe.each([
  ['an update', (actor, id) => documents.update(actor, id, { title: 'Raced' })],
  [
    'a bulk update',
    (actor, id) =>
      documents
        .updateMany(actor, { id }, { title: 'Raced' })
        .then((count) => count || Promise.reject({ code: 'forbidden' })),
  ],
  ['an action', (actor, id) => documents.act(actor, 'publish', id)],
])('%s', (_name, write) => {
  const scope = () => team.tenant.slug;
  const denyAll = () => ({
    id: 'p',
    name: 'p',
    scope: scope(),
    algorithm: 'first-match',
    rules: [
      { id: 'r', effect: 'deny', priority: 0, actions: ['update', 'publish'], resources: ['*'] },
    ],
  });

  it.each([
    [
      'nothing that matters',
      'ok',
      (tx, { id }) => tx.gatehouseDoc.update({ where: { id }, data: { content: 'Other' } }),
    ],
    [
      'archiving the record',
      'forbidden',
      (tx, { id }) => tx.gatehouseDoc.update({ where: { id }, data: { archived: true } }),
    ],
    [
      'moving the record',
      'forbidden',
      (tx, { id }) => tx.gatehouseDoc.update({ where: { id }, data: { projectId: null } }),
    ],
    [
      'archiving its project',
      'forbidden',
      (tx, { projectId: id }) =>
        tx.gatehouseProject.update({ where: { id }, data: { archived: true } }),
    ],
    [
      'a lower role in the project',
      'forbidden',
      (tx, { projectId }) =>
        tx.gatehouseSeat.updateMany({ where: { projectId }, data: { role: 'reader' } }),
    ],
    [
      'removal from the project',
      'forbidden',
      (tx, { projectId }) => tx.gatehouseSeat.deleteMany({ where: { projectId } }),
    ],
    [
      'a new policy',
      'forbidden',
      (tx) => engine.using(prismaStore(tx)).admin.savePolicy(denyAll()),
    ],
    [
      'the loss of a role',
      'forbidden',
      async (tx) => {
        const { admin } = engine.using(prismaStore(tx));
        await admin.revokeRole(team.editor.id, 'editor', { scope: scope() });
        await admin.assignRole(team.editor.id, 'viewer', { scope: scope() });
      },
    ],
  ])('that races %s is %s', async (_change, expected, change) => {
    const project = await addProject(team.tenant, [[team.editor, 'lead']]);
    const document = await add({ projectId: project.id, department: 'Legal' });
    const actor = await as('editor');
    expect(
      await whileCommitting(
        (tx) => change(tx, document),
        () => write(actor, document.id),
      ),
    ).toBe(expected);
    const { title, status } = await stored(document);
    expect(title === 'Raced' || status === 'published').toBe(expected === 'ok');
  });
});

it('does not win against a new related record that forbids it', async () => {
  const actor = await holder(
    may('*'),
    may('update', { effect: 'deny', conditions: is('project.members.role', 'eq', 'lead') }),
  );
  const { id: projectId } = await addProject(team.tenant);
  const { id } = await add({ projectId });
  const join = (tx) =>
    tx.gatehouseSeat.create({
      data: { tenantId: team.tenant.id, projectId, userId: team.admin.id, role: 'lead' },
    });
  expect(await whileCommitting(join, () => documents.update(actor, id, { title: 'Raced' }))).toBe(
    'forbidden',
  );
});

it('tries again after a deadlock: of two leads who remove each other, one stays', async () => {
  const { id: projectId } = await addProject(team.tenant, [
    [team.editor, 'lead'],
    [team.author, 'lead'],
  ]);
  const members = await db().gatehouseSeat.findMany({ where: { projectId } });
  const rowOf = (role) => members.find(({ userId }) => userId === team[role].id).id;
  const [editor, author] = [await as('editor'), await as('author')];
  let results = [];
  // Both lock their target, and then wait at the project, so that each next wants the other's row.
  await whileCommitting(
    (tx) => tx.gatehouseProject.update({ where: { id: projectId }, data: { name: 'Held' } }),
    async () => {
      results = await outcomes([
        seats.delete(editor, rowOf('author')),
        seats.delete(author, rowOf('editor')),
      ]);
    },
    2,
  );
  expect(results.filter((result) => result === 'ok')).toHaveLength(1);
  expect(results.every((result) => ['ok', 'forbidden', 'not_found'].includes(result))).toBe(true);
  expect(await db().gatehouseSeat.count({ where: { projectId } })).toBe(1);
});

describe('in bulk', () => {
  it('creates all or none, and names the item at fault', async () => {
    const actor = await as('author');
    await expect(
      documents.createMany(actor, [{ title: 'A' }, { title: '' }]),
    ).rejects.toMatchObject({
      message: 'items[1]: Title is required.',
      details: { errors: { 'items.1.title': 'Title is required.' } },
    });
    expect(await documents.count(actor)).toBe(0);
    const created = await documents.createMany(actor, [
      { title: 'B', authorId: team.admin.id },
      { title: 'A' },
    ]);
    expect(created).toMatchObject(['B', 'A'].map((title) => ({ title, authorId: team.author.id })));
  });

  it('changes only the rows that allow it', async () => {
    const rows = [
      await add(),
      await add({ department: 'Legal' }),
      await add({ archived: true }),
      await addDocument((await createTeam()).tenant),
    ];
    expect(
      await documents.updateMany(await as('editor'), { status: 'draft' }, { status: 'review' }),
    ).toBe(1);
    expect((await Promise.all(rows.map(stored))).map(({ status }) => status)).toEqual([
      'review',
      'draft',
      'draft',
      'draft',
    ]);
    expect(await documents.deleteMany(await as('admin'), { id: { exists: true } })).toBe(2);
    expect((await Promise.all(rows.map(stored))).map(Boolean)).toEqual([false, false, true, true]);
    expect(await outcomes([documents.deleteMany(await as('viewer'), { status: 'draft' })])).toEqual(
      ['forbidden'],
    );
  });

  it('applies field rights row by row', async () => {
    const actor = await holder(
      may('read'),
      may('update', { fields: { include: ['title'] } }),
      may('update', { conditions: is('status', 'eq', 'review') }),
    );
    const rows = [await add(), await add({ status: 'review' })];
    const write = (options) =>
      documents.updateMany(actor, { archived: false }, { title: 'New', content: 'New' }, options);
    expect(await outcomes([write()])).toEqual(['forbidden']);
    expect(await Promise.all(rows.map(stored))).toEqual(rows);
    await write(DROP);
    expect(await Promise.all(rows.map(stored))).toMatchObject([
      { title: 'New', content: 'Text' },
      { title: 'New', content: 'New' },
    ]);
  });

  it('leaves a row that left the filter while it waited', async () => {
    const [actor, { id }] = [await as('admin'), await add()];
    const review = (tx) => tx.gatehouseDoc.update({ where: { id }, data: { status: 'review' } });
    await whileCommitting(review, () => documents.deleteMany(actor, { status: 'draft' }));
    expect(await stored({ id })).not.toBeNull();
  });

  it('takes 1,000 records, and refuses more or a missing filter', async () => {
    const actor = await as('admin');
    const many = (length) => Array.from({ length }, (_, index) => ({ title: `${index}` }));
    expect(await documents.createMany(actor, many(1000))).toHaveLength(1000);
    expect(await documents.updateMany(actor, { status: 'draft' }, { content: 'New' })).toBe(1000);
    await add();
    const attempts = [
      documents.createMany(actor, many(1001)),
      documents.deleteMany(actor, {}),
      documents.deleteMany(actor, undefined),
      documents.deleteMany(actor, { status: 'draft' }),
    ];
    expect(await outcomes(attempts)).toEqual([
      'invalid_input',
      'invalid_input',
      'invalid_input',
      'too_many_rows',
    ]);
    expect(await documents.count(actor)).toBe(1001);
  });
});
