import { engine } from '@/server/access/engine';
import { createTeam } from '@/test/factories';
import { expectProblem } from './support/api';
import { expect, test } from './support/gatehouse';

const KEY = { name: 'Job', permissions: ['read:member'] };

test("a member's next request obeys a role change", async ({ request, team, as }) => {
  const [admin, viewer] = [await as(team.admin), await as(team.viewer)];
  const role = `${team.api}/members/${team.viewer.id}/roles/admin`;
  const standing = async () => [
    (await request.post(`${team.api}/api-keys`, { ...viewer, data: KEY })).status(),
    (await (await request.get(`${team.api}/permissions`, viewer)).json())[
      `${team.tenant.slug}:create:apiKey`
    ],
  ];

  expect(await standing()).toEqual([403, false]);
  expect((await request.put(role, admin)).status()).toBe(204);
  expect(await standing()).toEqual([201, true]);
  expect((await request.delete(role, admin)).status()).toBe(204);
  expect(await standing()).toEqual([403, false]);
});

test('each route checks who calls', async ({ request, team, as }) => {
  const role = `members/${team.author.id}/roles/author`;
  const callers = [{}, await as((await createTeam()).admin), await as(team.viewer)];

  for (const [method, path, forViewer] of [
    ['GET', 'permissions', 200],
    ['GET', 'members', 403],
    ['PUT', role, 403],
    ['DELETE', role, 403],
  ]) {
    const responses = await Promise.all(
      callers.map((caller) => request.fetch(`${team.api}/${path}`, { ...caller, method })),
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
      request.get(`${team.api}/members?${query}`, admin),
      400,
      'invalid_input',
    );
    expect(problem.detail).toContain(query.split('=')[0]);
  }
  await expectProblem(request.get('/api/t/%00/members', admin), 404, 'not_found');
  for (const id of ['%00', "'"])
    await expectProblem(request.delete(`${team.api}/api-keys/${id}`, admin), 404, 'not_found');
  await expectProblem(request.delete(`${team.api}/api-keys/%E0%A4%A`, admin), 400, 'invalid_input');
  expect((await request.get('/t/%E0%A4%A')).status()).toBe(400);
});

test('a policy saved by another process counts on the next request', async ({
  request,
  team,
  as,
}) => {
  const admin = await as(team.admin);
  const scope = team.tenant.slug;
  const create = async () =>
    (await request.post(`${team.api}/api-keys`, { ...admin, data: KEY })).status();
  expect(await create()).toBe(201);

  const conditions = { field: 'environment.ip', operator: 'in_cidr', value: '2001:db8::/32' };
  const rule = {
    id: 'r',
    effect: 'deny',
    priority: 0,
    actions: ['create'],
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
  expect(await create()).toBe(403);
  const map = await (await request.get(`${team.api}/permissions`, admin)).json();
  expect(map).toMatchObject({
    [`${scope}:create:apiKey`]: false,
    [`${scope}:read:apiKey`]: true,
  });

  await engine.admin.deletePolicy('p', { scope });
  expect(await create()).toBe(201);
});
