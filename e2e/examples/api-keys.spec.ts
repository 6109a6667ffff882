import { addDocument, addProject } from '@/product/examples/test-records';
import { addMember, createTenant, setRoles } from '@/test/factories';
import { expectProblem } from '../support/api';
import { expect, test } from '../support/fixtures';

const holding = (secret, data) => ({ headers: { authorization: `Bearer ${secret}` }, data });

test('a key does what it was given, in its tenant, while its maker may', async ({
  request,
  team,
  as,
}) => {
  const [other, { id }] = [
    await createTenant(),
    await addDocument(team.tenant, { internalNotes: 'For admins' }),
  ];
  await addMember(other, ['admin'], { user: team.admin });
  const admin = await as(team.admin);
  const data = { name: 'Job', permissions: ['read:document', 'update:document'] };
  const made = await request.post(`${team.api}/api-keys`, { ...admin, data });
  expect(made.status()).toBe(201);
  const { secret, id: keyId } = await made.json();
  const [document, key] = [`${team.api}/documents/${id}`, holding(secret)];
  const rename = () => request.patch(document, holding(secret, { title: 'Renamed' }));

  expect(await (await rename()).json()).toMatchObject({
    title: 'Renamed',
    internalNotes: 'For admins',
  });
  await expectProblem(request.delete(document, key), 403, 'forbidden');
  await expectProblem(
    request.post(`${team.api}/documents`, holding(secret, { title: 'New' })),
    403,
    'forbidden',
  );
  await expectProblem(request.get(`/api/t/${other.slug}/documents`, key), 404, 'not_found');
  for (const path of ['/api/auth/session', '/api/auth/sessions', `${team.api}/api-keys`]) {
    await expectProblem(request.get(path, key), 403, 'forbidden');
  }

  await addProject(team.tenant);
  const projectsFor = async (options) =>
    (await (await request.get(`${team.api}/projects`, options)).json()).items.length;
  expect([await projectsFor(admin), await projectsFor(key)]).toEqual([1, 0]);

  await setRoles(team.tenant, team.admin, ['viewer']);
  await expectProblem(rename(), 403, 'forbidden');
  const read = await (await request.get(document, key)).json();
  expect([read.title, read.internalNotes]).toEqual(['Renamed', undefined]);

  await setRoles(team.tenant, team.admin, ['admin']);
  expect((await request.delete(`${team.api}/api-keys/${keyId}`, admin)).status()).toBe(204);
  await expectProblem(request.get(document, key), 401, 'unauthenticated');
});
