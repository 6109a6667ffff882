import { beforeEach, describe, expect, it, onTestFinished, vi } from 'vitest';
import { actorIn, actorWith, addMember, createTeam } from '@/test/factories';
import { documents, projects } from '@/test/product/guarded/models';
import { addDocument, addDocuments, addProject } from '@/test/product/guarded/records';
import { DOC, PROJECT } from '@/test/product/guarded/resources';
import { is } from '@/test/product/guarded/rules';
import { db, pool } from '../../database/client';
import { permissionsFor } from './abilities';

let team = {};
const as = (role) => actorIn(team.tenant, team[role]);
const add = (data) => addDocument(team.tenant, data);
const read = (resource, more) => ({ action: 'read', resource, ...more });
const reader = (...permissions) => actorWith(team.tenant, permissions);
const titles = ({ items }) => items.map(({ title }) => title).join(' ');

async function everyPage(actor, query) {
  const pages = [await documents.list(actor, query)];
  while (pages.at(-1).nextCursor)
    pages.push(await documents.list(actor, { ...query, cursor: pages.at(-1).nextCursor }));
  return pages;
}

beforeEach(async () => {
  team = await createTeam();
});

describe('a filter', () => {
  beforeEach(async () => {
    await add({ title: 'a_b', department: null, publishedAt: new Date('2030-01-01') });
    await add({ title: 'axb', department: 'Legal', archived: true });
    await add({ title: '50%', status: 'review', authorId: team.author.id });
    await addDocument((await createTeam()).tenant, { title: 'a_b' });
  });

  it.each([
    [{}, '50% axb a_b'],
    [{ title: { contains: '_' } }, 'a_b'],
    [{ title: { ends_with: '%' } }, '50%'],
    [{ title: { starts_with: '\\' } }, ''],
    [{ department: null }, 'a_b'],
    [{ department: { neq: 'Legal' } }, '50% a_b'],
    [{ department: { nin: ['Legal', null] } }, '50%'],
    [{ department: { in: [] } }, ''],
    [{ title: { exists: 'false' } }, ''],
    [{ archived: 'true' }, 'axb'],
    [{ publishedAt: { gte: '2030-01-01', lt: new Date('2031-01-01') } }, 'a_b'],
    [{ any: [{ status: 'review' }, { archived: true }] }, '50% axb'],
    [{ any: [] }, ''],
  ])('%j finds "%s"', async (filter, expected) => {
    const actor = await as('admin');
    expect(titles(await documents.list(actor, { filter }))).toBe(expected);
    expect(await documents.count(actor, { filter })).toBe(
      expected.split(' ').filter(Boolean).length,
    );
  });

  it('narrows the policy, and never replaces it', async () => {
    const [actor, filter] = [
      await as('author'),
      { any: [{ authorId: null }, { authorId: { exists: true } }] },
    ];
    expect(titles(await documents.list(actor, { filter }))).toBe('50%');
    expect(titles(await documents.list(actor, { filter: { authorId: null } }))).toBe('');
  });
});

it.each([
  [{ filter: { titel: 'a' } }, 'no field "titel"'],
  [{ filter: { tenantId: 'a' } }, 'no field "tenantId"'],
  [{ filter: { OR: [] } }, 'no field "OR"'],
  [{ filter: { project: { is: { name: 'a' } } } }, '"project" is not a plain value'],
  [{ filter: { author: { passwordHash: { starts_with: '$' } } } }, '"author" is not a plain value'],
  [{ filter: { title: undefined } }, '"title" eq takes text'],
  [{ filter: { title: {} } }, '"title" has no test'],
  [{ filter: { title: { gt: 'a' } } }, 'not "gt"'],
  [{ filter: { title: 'a\0' } }, '"title" eq takes text'],
  [{ filter: { updatedAt: { gt: 'soon' } } }, '"updatedAt" gt takes a time'],
  [{ filter: { id: { in: Array(101).fill('a') } } }, 'at most 100 values'],
  [{ filter: { any: Array(21).fill({ title: 'a' }) } }, 'at most 20 tests'],
  [{ where: { title: 'a' } }, 'no parameter "where"'],
  [{ sort: 'titel' }, 'no field "titel"'],
  [{ sort: '-content' }, 'not "content"'],
  [{ select: ['author.passwordHash'] }, 'not "author.passwordHash"'],
  [{ select: ['project.name'] }, 'Name it in include'],
  [{ include: ['tenant'] }, 'no relation "tenant"'],
  [{ include: ['project.documents.project.documents'] }, 'at most 3 relations'],
  [{ cursor: 'nonsense' }, 'cursor must be'],
  [{ limit: 101 }, 'limit must be a whole number from 1 to 100'],
])('refuses the query %j with a 400 that names the fault', async (query, message) => {
  await expect(documents.list(await as('admin'), query)).rejects.toMatchObject({
    status: 400,
    message: expect.stringContaining(message),
  });
});

it.each(['department', '-department', 'publishedAt', '-publishedAt', 'title', 'id'])(
  'pages through ties and nulls by %s, each row once',
  async (sort) => {
    for (const [index, department] of ['b', null, 'a', 'b', null, 'b', 'a'].entries()) {
      await add({
        title: `${index % 2}`,
        department,
        publishedAt: department && new Date(index % 3),
      });
    }
    const actor = await as('admin');
    const { items } = await documents.list(actor, { sort });
    const values = items.map((item) => item[sort.replace('-', '')]?.valueOf() ?? null);
    const expected = values.filter((value) => value !== null).sort();
    if (sort.startsWith('-')) expected.reverse();
    expect(values).toEqual([...expected, ...Array(7 - expected.length).fill(null)]);
    for (const limit of [1, 2, 3]) {
      expect((await everyPage(actor, { sort, limit })).flatMap((page) => page.items)).toEqual(
        items,
      );
    }
  },
);

it('takes a cursor only for the order that made it', async () => {
  await Promise.all([add(), add()]);
  const actor = await as('admin');
  const { nextCursor: cursor } = await documents.list(actor, { sort: 'title', limit: 1 });
  await expect(documents.list(actor, { sort: 'department', cursor })).rejects.toThrow(
    'cursor must be',
  );
});

describe.each([
  ['in the database', is('status', 'eq', 'review')],
  ['under a residual', is('status', 'matches', '^rev')],
])('a field that is hidden on some rows, decided %s', (_how, conditions) => {
  it('changes no answer, whatever it holds', async () => {
    const project = await addProject(team.tenant);
    const projectId = project.id;
    for (const department of ['Legal', 'Sales'])
      await add({ status: 'review', department, projectId });
    const hidden = await add({ projectId });
    const actor = await reader(
      read(PROJECT),
      read(DOC, { fields: { include: ['title', 'projectId'] } }),
      read(DOC, { conditions, fields: { include: ['department'] } }),
      { action: 'update', resource: DOC, fields: { include: ['title'] } },
    );

    const filters = [
      { department: 'Alpha' },
      { department: { neq: 'Alpha' } },
      { department: { exists: false } },
      { any: [{ title: 'none' }, { department: { starts_with: 'A' } }] },
      { internalNotes: { contains: 'Alpha' } },
    ];
    const everything = () =>
      Promise.all(
        [
          ...filters.flatMap((filter) => [
            documents.list(actor, { filter }),
            documents.count(actor, { filter }),
            documents.group(actor, { by: ['title'], filter }),
            documents.updateMany(actor, filter, { title: hidden.title, content: 'x' }),
          ]),
          ...['department', '-department'].map(async (sort) =>
            (await everyPage(actor, { sort, limit: 1 })).map(({ items }) => items),
          ),
          documents.group(actor, { by: ['department'] }),
          documents.group(actor, { by: ['internalNotes'] }),
          documents.get(actor, hidden.id, { select: ['department', 'internalNotes'] }),
          documents.list(actor, { permissions: true }),
          projects.get(actor, projectId, { include: ['documents'] }),
          documents.update(actor, hidden.id, { department: 'Alpha', internalNotes: 'Alpha' }),
          documents.update(actor, hidden.id, {
            updatedAt: hidden.updatedAt.toISOString(),
            title: hidden.title,
          }),
        ].map((answer) => answer.catch(({ status, message }) => ({ status, message }))),
      );

    const answers = [];
    for (const secret of ['Alpha', 'Zulu', null]) {
      await db().gatehouseDoc.update({
        where: { id: hidden.id },
        data: { department: secret, internalNotes: secret ?? '' },
      });
      answers.push(await everything());
    }
    expect(answers[1]).toEqual(answers[0]);
    expect(answers[2]).toEqual(answers[0]);
    expect(answers[0]).toContainEqual(
      ['Legal', 'Sales'].map((department) => ({ key: { department }, count: 1 })),
    );
  });
});

describe('an include', () => {
  let project = {};
  beforeEach(async () => {
    project = await addProject(team.tenant, [[team.viewer, 'lead']], {
      name: 'Launch',
      description: 'Soon',
    });
    await add({
      title: 'own',
      projectId: project.id,
      authorId: team.author.id,
      internalNotes: 'Secret',
    });
    await add({ title: 'other', projectId: project.id, status: 'review' });
  });
  const firstOf = async (actor, query) =>
    (await documents.list(actor, { ...query, filter: { title: 'own' } })).items[0];

  it('is null for a record out of reach, or in another tenant', async () => {
    expect((await firstOf(await as('author'), { include: ['project'] })).project).toBeNull();
    const foreign = await addProject((await createTeam()).tenant);
    const { id } = await add({ projectId: foreign.id });
    expect(
      (await documents.get(await as('admin'), id, { include: ['project'] })).project,
    ).toBeNull();
  });

  it('passes its own row and field rights at each depth', async () => {
    const actor = await reader(
      read(PROJECT, { fields: { exclude: ['description'] } }),
      read(DOC, { conditions: is('status', 'eq', 'draft') }),
    );
    const shown = await firstOf(actor, { include: ['project.documents', 'project.members'] });
    expect(shown.project).toMatchObject({
      name: 'Launch',
      members: [],
      documents: [{ title: 'own' }],
    });
    expect(JSON.stringify(shown)).not.toMatch(/Soon|Secret|other/);
  });

  it('shows nothing that was loaded only for a check', async () => {
    const user = await addMember(team.tenant, ['author']);
    await db().gatehouseSeat.create({
      data: { tenantId: team.tenant.id, projectId: project.id, userId: user.id, role: 'reader' },
    });
    const actor = await actorIn(team.tenant, user);
    const query = { select: ['title', 'project.name'], include: ['project'], permissions: true };
    expect(await firstOf(actor, query)).toEqual({
      id: expect.any(String),
      title: 'own',
      project: { id: project.id, name: 'Launch' },
    });
    expect((await projects.get(actor, project.id, { include: ['members'] })).members).toHaveLength(
      2,
    );
  });

  it('does not give away a hidden key, from either end', async () => {
    const actor = await reader(read(PROJECT), read(DOC, { fields: { exclude: ['projectId'] } }));
    expect(await firstOf(actor, { include: ['project'] })).not.toHaveProperty('project');
    expect((await projects.get(actor, project.id, { include: ['documents'] })).documents).toEqual(
      [],
    );
  });

  it("is narrowed by the parent's sub-scope, and never widened by it", async () => {
    const subScope = {
      fields: { include: ['documents.title', 'documents.internalNotes'] },
      related: { documents: is('status', 'eq', 'draft') },
    };
    const actor = await reader(read(PROJECT, subScope), read(DOC));
    const shown = await projects.get(actor, project.id, { include: ['documents'] });
    expect(shown).toEqual({
      id: project.id,
      documents: [{ id: expect.any(String), title: 'own' }],
    });
  });

  it.each([
    [[false], 'project', 403],
    [[['project']], 'project', 200],
    [[['project']], 'project.documents', 403],
    [[false, ['project.documents']], 'project', 200],
    [[false, undefined], 'project.documents', 200],
  ])('behind the gates %j: %s is %i', async (gates, path, status) => {
    const actor = await reader(
      read(PROJECT),
      ...gates.map((include) => read(DOC, { controls: { include } })),
    );
    const answer = await firstOf(actor, { include: [path] }).catch((problem) => problem);
    expect(answer).toMatchObject(status === 200 ? { project: { name: 'Launch' } } : { status });
  });

  it('does not give away a key that a residual hides', async () => {
    const actor = await reader(
      read(PROJECT),
      read(DOC, { fields: { exclude: ['projectId'] } }),
      read(DOC, { conditions: is('status', 'matches', '^rev') }),
    );
    const shown = await projects.get(actor, project.id, { include: ['documents'] });
    expect(shown.documents).toMatchObject([{ title: 'other' }]);
  });

  it.each([
    ['a residual', [read(PROJECT), read(DOC, { conditions: is('status', 'matches', '^dr') })]],
    [
      'a sub-scope',
      [read(PROJECT, { related: { documents: is('status', 'eq', 'draft') } }), read(DOC)],
    ],
  ])('is filled past the rows that %s rejects, up to a bound', async (_what, permissions) => {
    const actor = await reader(...permissions);
    const bury = (count) =>
      addDocuments(team.tenant, count, { projectId: project.id, title: 'A', status: 'review' });
    const load = () => projects.get(actor, project.id, { include: ['documents'] });
    await bury(100);
    expect((await load()).documents).toMatchObject([{ title: 'own' }]);
    await bury(9000);
    expect((await load()).documents).toMatchObject([{ title: 'own' }]);
    await bury(1000);
    await expect(load()).rejects.toMatchObject({ code: 'too_many_rows' });
  });

  it('loads 20 of a list, also where the policy reads the same relation', async () => {
    const members = [];
    for (let count = 0; count < 25; count++)
      members.push([await addMember(team.tenant, []), 'reader']);
    const { id } = await addProject(team.tenant, [[team.author, 'lead'], ...members]);
    const actor = await as('author');
    const query = vi.spyOn(pool(), 'query');
    onTestFinished(() => query.mockRestore());

    const page = await projects.list(actor, {
      filter: { id },
      include: ['members'],
      permissions: true,
    });
    expect(page.items[0].members).toHaveLength(20);
    expect(page.permissions[`${team.tenant.slug}:update:${PROJECT}:${id}`]).toBe(true);
    const loaded = JSON.stringify(
      (await Promise.all(query.mock.results.map(({ value }) => value))).map(({ rows }) => rows),
    );
    expect(members.filter(([user]) => loaded.includes(user.id))).toHaveLength(20);
  });

  it('is gated row by row', async () => {
    const actor = await reader(
      read(PROJECT),
      read(DOC, { controls: { include: false } }),
      read(DOC, { conditions: is('status', 'eq', 'review') }),
    );
    const { items } = await documents.list(actor, { include: ['project'] });
    expect(items.map((item) => [item.title, 'project' in item])).toEqual([
      ['other', true],
      ['own', false],
    ]);
  });
});

it('groups only by what the gate lists', async () => {
  await Promise.all([add(), add(), add({ status: 'review' })]);
  const actor = await reader(read(DOC, { controls: { groupBy: ['status'] } }));
  expect(await documents.group(actor, { by: ['status'] })).toEqual([
    { key: { status: 'draft' }, count: 2 },
    { key: { status: 'review' }, count: 1 },
  ]);
  await expect(documents.group(actor, { by: ['department'] })).rejects.toMatchObject({
    status: 403,
  });
  expect(documents.abilities(actor).groupBy).toEqual(['status']);
});

describe('under a residual', () => {
  const byRegex = () => reader(read(DOC, { conditions: is('project.ownerId', 'matches', '^y') }));

  it('pages stay full', async () => {
    const [yes, no] = [
      await addProject(team.tenant, [], { ownerId: 'yes' }),
      await addProject(team.tenant, [], { ownerId: 'no' }),
    ];
    for (let index = 0; index < 25; index++)
      await add({ title: `${index}`, projectId: (index % 5 ? no : yes).id });
    const actor = await byRegex();
    expect((await everyPage(actor, { limit: 2 })).map(titles)).toEqual(['20 15', '10 5', '0']);
    expect((await everyPage(actor, { limit: 2, sort: 'title' })).map(titles)).toEqual([
      '0 10',
      '15 20',
      '5',
    ]);
    expect(await documents.count(actor)).toBe(5);
  });

  it('a scan stops at 10,000 rows, goes on from there, and tells nothing of them', async () => {
    const { id: projectId } = await addProject(team.tenant, [], { ownerId: 'yes' });
    await add({ title: 'oldest', projectId });
    const closed = await addProject(team.tenant, [], { ownerId: 'no' });
    const hidden = await addDocuments(team.tenant, 10_500, {
      projectId: closed.id,
      title: 'hidden',
    });
    await add({ title: 'newest', projectId });

    const actor = await byRegex();
    const pages = await everyPage(actor, {});
    expect(pages.map(titles)).toEqual(['newest', 'oldest']);
    expect(hidden.map(({ id }) => id)).not.toContain(pages[0].nextCursor);
    for (const title of ['hidden', 'absent']) {
      expect((await everyPage(actor, { filter: { title } })).map(titles)).toEqual(['', '']);
      await expect(documents.count(actor, { filter: { title } })).rejects.toMatchObject({
        code: 'too_many_rows',
      });
    }
    await expect(documents.list(actor, { sort: 'title' })).rejects.toMatchObject({ status: 422 });
  });
});

describe('permissions for records', () => {
  it('come with a page and its includes, in one statement', async () => {
    const project = await addProject(team.tenant, [[team.editor, 'contributor']]);
    const [shared, other] = [
      await add({ projectId: project.id, department: 'Legal' }),
      await add({ department: 'Legal' }),
    ];
    const actor = await as('editor');
    const query = vi.spyOn(pool(), 'query');
    onTestFinished(() => query.mockRestore());

    const { permissions } = await documents.list(actor, {
      include: ['project'],
      permissions: true,
    });
    expect(
      [shared, other].map(({ id }) => permissions[`${team.tenant.slug}:update:${DOC}:${id}`]),
    ).toEqual([true, false]);
    expect(query).toHaveBeenCalledTimes(1);
  });

  it('are all false alike for one that is hidden, foreign or missing', async () => {
    const foreign = await addDocument((await createTeam()).tenant, { authorId: team.author.id });
    const ids = [
      (await add({ authorId: team.author.id })).id,
      (await add()).id,
      foreign.id,
      'a:\0',
    ];
    const map = await permissionsFor(
      await as('author'),
      ids.map((id) => `${DOC}:${id}`),
    );
    expect(Object.keys(map)).toHaveLength(4 * 7);
    expect(Object.keys(map).filter((key) => map[key] && !key.includes(':create:'))).toEqual(
      ['read', 'update'].map((action) => `${team.tenant.slug}:${action}:${DOC}:${ids[0]}`),
    );
  });

  it.each([[['user:1']], [['member:1']], [[DOC]], [Array(101).fill(`${DOC}:1`)]])(
    'are refused for bad names (%#)',
    async (records) => {
      await expect(permissionsFor(await as('admin'), records)).rejects.toMatchObject({
        status: 400,
      });
    },
  );
});
