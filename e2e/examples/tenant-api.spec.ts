import { addDocument } from '@/product/examples/test-records';
import { createTeam } from '@/test/factories';
import { bearer, expectProblem } from '../support/api';
import { expect, test } from '../support/fixtures';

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

test('each route of a document checks who calls', async ({ request, team, as }) => {
  const document = `documents/${(await addDocument(team.tenant)).id}`;
  const callers = [{}, await as((await createTeam()).admin), await as(team.viewer)];

  for (const [method, path, forViewer] of [
    ['GET', 'documents', 200],
    ['GET', document, 200],
    ['POST', 'documents', 403],
    ['PATCH', document, 403],
    ['POST', `${document}/publish`, 403],
    ['DELETE', document, 403],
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

test('a bad address or query of documents is refused, never a 500', async ({
  request,
  team,
  as,
}) => {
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
});

for (const [email, acme, globex] of [
  ['operator@platform.test', 'delete', 'delete'],
  ['admin@acme.test', 'delete', 'read'],
  ['editor@acme.test', 'publish', undefined],
  ['author@acme.test', 'update', undefined],
  ['viewer@acme.test', 'read', undefined],
  ['admin@globex.test', undefined, 'delete'],
]) {
  test(`the demo's ${email} can do what the README says`, async ({ request }) => {
    const caller = await bearer(request, { email });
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

test('the built app’s OpenAPI document has the examples’ routes', async ({ request }) => {
  const { paths } = await (await request.get('/api/openapi.json')).json();
  expect(Object.keys(paths)).toContain('/api/t/{tenant}/documents/{id}/publish');
});
