import { engine } from '@/server/access/engine';
import { addDocument, createTeam } from '@/test/factories';
import { expectProblem } from './support/api';
import { expect, test } from './support/fixtures';

test('a document is created, read, changed, published and deleted', async ({
  request,
  team,
  as,
}) => {
  const admin = await as(team.admin);
  const data = { title: 'Plan', content: 'First' };
  const created = await request.post(`${team.api}/documents`, { ...admin, data });
  expect(created.status()).toBe(201);
  const record = await created.json();
  expect(record).toMatchObject({ ...data, status: 'draft', author: { name: 'The Admin' } });
  expect(Object.keys(record.author)).toEqual(['name']);

  const list = await request.get(`${team.api}/documents`, admin);
  expect(await list.json()).toEqual({ items: [record], nextCursor: null });

  const path = `${team.api}/documents/${record.id}`;
  await request.patch(path, { ...admin, data: { content: 'Second' } });
  await request.post(`${path}/publish`, admin);
  expect(await (await request.get(path, admin)).json()).toMatchObject({
    title: 'Plan',
    content: 'Second',
    status: 'published',
  });
  expect((await request.delete(path, admin)).status()).toBe(204);
  await expectProblem(request.get(path, admin), 404, 'not_found');
});

test("a member's next request obeys a role change", async ({ request, team, as }) => {
  const [admin, viewer] = [await as(team.admin), await as(team.viewer)];
  const role = `${team.api}/members/${team.viewer.id}/roles/author`;
  const standing = async () => [
    (await request.post(`${team.api}/documents`, { ...viewer, data: { title: 'A' } })).status(),
    (await (await request.get(`${team.api}/permissions`, viewer)).json())[
      `${team.tenant.slug}:create:document`
    ],
  ];

  expect(await standing()).toEqual([403, false]);
  expect((await request.put(role, admin)).status()).toBe(204);
  expect(await standing()).toEqual([201, true]);
  expect((await request.delete(role, admin)).status()).toBe(204);
  expect(await standing()).toEqual([403, false]);
});

test('each route checks who calls', async ({ request, team, as }) => {
  const document = `documents/${(await addDocument(team.tenant)).id}`;
  const role = `members/${team.author.id}/roles/author`;
  const callers = [{}, await as((await createTeam()).admin), await as(team.viewer)];

  for (const [method, path, forViewer] of [
    ['GET', 'permissions', 200],
    ['GET', 'documents', 200],
    ['GET', document, 200],
    ['POST', 'documents', 403],
    ['PATCH', document, 403],
    ['POST', `${document}/publish`, 403],
    ['DELETE', document, 403],
    ['GET', 'members', 403],
    ['PUT', role, 403],
    ['DELETE', role, 403],
  ]) {
    const data = method === 'GET' ? undefined : { title: 'A' };
    const responses = await Promise.all(
      callers.map((caller) => request.fetch(`${team.api}/${path}`, { ...caller, method, data })),
    );
    expect(
      responses.map((response) => response.status()),
      `${method} ${path}`,
    ).toEqual([401, 404, forViewer]);
  }
});

test('a bad address or query is refused, never a 500', async ({ request, team, as }) => {
  const admin = await as(team.admin);
  for (const query of ['limit=0', 'limit=101', 'limit=x', 'cursor=%00']) {
    const problem = await expectProblem(
      request.get(`${team.api}/documents?${query}`, admin),
      400,
      'invalid_input',
    );
    expect(problem.detail).toContain(query.split('=')[0]);
  }
  for (const path of [
    '/api/t/%00/documents',
    `${team.api}/documents/%00`,
    `${team.api}/documents/'`,
  ]) {
    await expectProblem(request.get(path, admin), 404, 'not_found');
  }
  await expectProblem(request.get(`${team.api}/documents/%E0%A4%A`, admin), 400, 'invalid_input');
  expect((await request.get('/t/%E0%A4%A')).status()).toBe(400);
});

for (const [email, acme, globex] of [
  ['operator@platform.test', 'delete', 'delete'],
  ['admin@acme.test', 'delete', 'read'],
  ['editor@acme.test', 'publish', undefined],
  ['author@acme.test', 'update', undefined],
  ['viewer@acme.test', 'read', undefined],
  ['admin@globex.test', undefined, 'delete'],
]) {
  test(`the demo's ${email} can do what the README says`, async ({ request, as }) => {
    const caller = await as({ email });
    const mostIn = async (slug) => {
      const map = await (await request.get(`/api/t/${slug}/permissions`, caller)).json();
      return ['delete', 'publish', 'update', 'read'].find(
        (action) => map[`${slug}:${action}:document`],
      );
    };
    expect([await mostIn('acme'), await mostIn('globex')]).toEqual([acme, globex]);

    const list = await request.get(`/api/t/${acme ? 'acme' : 'globex'}/documents`, caller);
    expect((await list.json()).items).not.toEqual([]);
  });
}

test('a policy saved by another process counts on the next request', async ({
  request,
  team,
  as,
}) => {
  const [{ id }, admin] = [await addDocument(team.tenant), await as(team.admin)];
  const scope = team.tenant.slug;
  const publish = async () =>
    (await request.post(`${team.api}/documents/${id}/publish`, admin)).status();
  expect(await publish()).toBe(200);

  const conditions = { field: 'environment.ip', operator: 'in_cidr', value: '2001:db8::/32' };
  const rule = {
    id: 'r',
    effect: 'deny',
    priority: 0,
    actions: ['publish'],
    resources: ['*'],
    conditions,
  };
  await engine.admin.savePolicy({
    id: 'p',
    name: 'p',
    scope,
    algorithm: 'first-match',
    rules: [rule],
  });
  expect(await publish()).toBe(403);
  const map = await (await request.get(`${team.api}/permissions`, admin)).json();
  expect(map).toMatchObject({
    [`${scope}:publish:document`]: false,
    [`${scope}:read:document`]: true,
  });

  await engine.admin.deletePolicy('p', { scope });
  expect(await publish()).toBe(200);
});
