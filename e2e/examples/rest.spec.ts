import { addCar, addDocument, addProject } from '@/product/examples/test-records';
import { createTeam } from '@/test/factories';
import { expectProblem } from '../support/api';
import { expect, test } from '../support/fixtures';

test('a list is filtered, sorted, narrowed, counted and grouped', async ({ request, team, as }) => {
  const { id: projectId } = await addProject(team.tenant, [], { name: 'Launch' });
  for (const [title, status] of [
    ['b, c', 'review'],
    ['a', 'draft'],
    ['d', 'published'],
    ['e', 'draft'],
  ]) {
    await addDocument(team.tenant, { title, status, projectId });
  }
  const editor = await as(team.editor);
  const get = async (path) => (await request.get(`${team.api}/documents${path}`, editor)).json();

  const query =
    '?filter[status][in]=draft&filter[status][in]=review&sort=title&select=title,project.name&include=project&limit=2';
  const first = await get(query);
  expect(first.items).toEqual(
    ['a', 'b, c'].map((title) => ({
      id: expect.any(String),
      title,
      project: { id: projectId, name: 'Launch' },
    })),
  );
  expect(await get(`${query}&cursor=${first.nextCursor}`)).toMatchObject({
    items: [{ title: 'e' }],
    nextCursor: null,
  });
  expect(await get('/count?filter[title][in]=b, c')).toEqual({ count: 1 });
  expect((await get('/groups?by=status')).groups[0]).toEqual({
    key: { status: 'draft' },
    count: 2,
  });
  expect(
    (await get('?permissions=true')).permissions[
      `${team.tenant.slug}:publish:document:${first.items[0].id}`
    ],
  ).toBe(true);
});

test('a bad query is a 400 that names what is wrong', async ({ request, team, as }) => {
  const admin = await as(team.admin);
  for (const [query, named] of [
    ['filter[titel]=a', 'titel'],
    ['filter[__proto__][eq]=a', '__proto__'],
    ['filter[title][like]=a', 'like'],
    ['filter[title][a][b]=a', 'filter[title][a][b]'],
    ['filter[archived]=maybe', 'archived'],
    ['filter[title]=a&filter[title][eq]=b', 'more than once'],
    ['filter=a', 'filter[field]'],
    ['status=draft', 'status'],
    ['constructor=a', 'constructor'],
    ['sort=nothing', 'nothing'],
    ['select=passwordHash', 'passwordHash'],
    ['include=tenant', 'tenant'],
    ['cursor=a.b.c.d.e', 'cursor'],
    ['limit=1&limit=2', 'limit'],
    ['permissions=yes', 'permissions'],
  ]) {
    const { detail } = await expectProblem(
      request.get(`${team.api}/documents?${query}`, admin),
      400,
      'invalid_input',
    );
    expect(detail).toContain(named);
  }
  await expectProblem(request.get(`${team.api}/documents/a/b/c`, admin), 404, 'not_found');
});

test('the caller chooses between dropping and refusing a forbidden field', async ({
  request,
  team,
  as,
}) => {
  const { headers } = await as(team.author);
  const create = (prefer) =>
    request.post(`${team.api}/documents`, {
      headers: { ...headers, prefer },
      data: { title: 'A', status: 'review' },
    });
  expect(await (await create('return=representation')).json()).toMatchObject({ status: 'draft' });
  expect((await expectProblem(create('handling=strict'), 403, 'forbidden')).errors).toHaveProperty(
    'status',
  );
});

test('records are written in bulk', async ({ request, team, as }) => {
  const [admin, bulk] = [await as(team.admin), `${team.api}/projects/bulk`];
  const created = await request.post(bulk, {
    ...admin,
    data: { items: [{ name: 'A' }, { name: 'B' }] },
  });
  expect([created.status(), (await created.json()).items.length]).toEqual([201, 2]);
  const changed = await request.patch(`${bulk}?filter[name]=A`, {
    ...admin,
    data: { description: 'Old' },
  });
  expect(await changed.json()).toEqual({ count: 1 });
  for (const query of ['', '?filter[name]=B&limit=1'])
    await expectProblem(request.delete(bulk + query, admin), 400, 'invalid_input');
  expect(await (await request.delete(`${bulk}?filter[description]=Old`, admin)).json()).toEqual({
    count: 1,
  });
});

test('meta lists what the caller may do', async ({ request, team, as }) => {
  const { id } = await addDocument(team.tenant, { authorId: team.author.id });
  const meta = async (role, path) =>
    (await request.get(`${team.api}/${path}/meta`, await as(team[role]))).json();
  const viewer = await meta('viewer', 'documents');
  expect(viewer).toMatchObject({
    actions: ['read'],
    fields: { create: [], update: [] },
    sort: ['id', 'title', 'publishedAt', 'updatedAt'],
    include: ['project'],
  });
  expect(JSON.stringify(viewer)).not.toMatch(/author|department|Notes|Comments/);
  expect(await meta('author', `documents/${id}`)).toEqual({
    actions: ['read', 'update'],
    writable: ['title', 'content', 'projectId'],
    editable: ['title', 'content', 'projectId'],
  });
  expect(await meta('author', 'cars')).toEqual({
    actions: [],
    fields: { read: [], create: [], update: [] },
    filter: [],
    sort: [],
    groupBy: [],
    include: [],
  });
});

test('read-only routes read, and take no write', async ({ request, team, as }) => {
  await addCar(team.tenant, 'north');
  const [admin, path] = [await as(team.admin), `${team.api}/locations`];
  expect(await (await request.get(`${path}/north`, admin)).json()).toEqual({
    id: 'north',
    name: 'north',
  });
  expect((await request.get(`${path}/north`, await as((await createTeam()).admin))).status()).toBe(
    404,
  );
  for (const method of ['POST', 'PATCH', 'DELETE']) {
    expect(
      (await request.fetch(`${path}/north`, { ...admin, method, data: { name: 'A' } })).status(),
    ).toBe(405);
  }
});
