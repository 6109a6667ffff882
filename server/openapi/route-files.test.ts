import { expect, it } from 'vitest';
import { z } from 'zod';
import { asJson, bodyOf, expectValid, listedIn } from '@/test/openapi';
import { user } from '../api-schemas/answers';
import { tenantAdminRoutes } from '../http/admin';
import { operation } from '../http/operation';
import { keyRoute, noContent, publicRoute, tenantRoute, userRoute } from '../http/route';
import { documentOf } from './build';
import { operationsIn, pathOf } from './route-files';

const declared = (options = {}, wrapper = tenantRoute) =>
  wrapper(operation({ summary: 'Pay', ...options }, noContent));
const undeclared = () => tenantRoute(noContent);
const documentWith = (folders) =>
  asJson(
    documentOf(
      Object.fromEntries(
        Object.entries(folders).map(([folder, file]) => [`/app/${folder}/route.ts`, file]),
      ),
    ),
  );

it.each([
  ['app/route.ts', '/'],
  ['app/api/t/[tenant]/(product)/notes/[id]/route.ts', '/api/t/{tenant}/notes/{id}'],
  ['app/(product)/.well-known/security.txt/route.js', '/.well-known/security.txt'],
  ['app/files/[...name]/route.tsx', '/files/{name}'],
  ['app/files/[[...name]]/route.ts', '/files/{name}'],
  ['app/%5Finternal/route.ts', '/_internal'],
])('reads the path of %s as %s', (file, path) => {
  expect(pathOf(file)).toBe(path);
});

it('describes a product’s route from its file, its export and its declaration', async () => {
  const POST = declared({
    query: z.object({ notify: z.stringbool().optional() }),
    body: z.object({ reference: z.string().max(40) }),
    gives: z.object({ id: z.string() }).meta({ id: 'Receipt' }),
    status: 201,
  });
  const document = documentWith({ 'api/t/[tenant]/(product)/travel-costs/[id]/pay': { POST } });
  const path = '/api/t/{tenant}/travel-costs/{id}/pay';
  await expectValid(document);
  expect(listedIn(document)).toMatchObject([
    {
      ...{ path, method: 'POST', summary: 'Pay', tags: ['Travel costs'] },
      operationId: 'postTTenantTravelCostsIdPay',
      parameters: [{ name: 'tenant' }, { name: 'id' }, { name: 'notify', in: 'query' }],
      responses: {
        201: {
          content: { 'application/json': { schema: { $ref: '#/components/schemas/Receipt' } } },
        },
      },
    },
  ]);
  expect(bodyOf(document, path).properties.reference.maxLength).toBe(40);
});

it.each([
  [[], publicRoute],
  [['session', 'accessToken'], userRoute],
  [['session', 'accessToken', 'apiKey'], tenantRoute],
  [['apiKey'], keyRoute],
])('takes the callers %j from the route wrapper', (schemes, wrapper) => {
  const listed = listedIn(
    documentWith({ pay: { GET: wrapper(noContent), POST: declared({}, wrapper) } }),
  );
  expect(listed.map(({ security }) => security.flatMap(Object.keys))).toEqual([schemes, schemes]);
});

it('lists an undeclared route, and claims nothing about its answer', async () => {
  const document = documentWith({
    'api/t/[tenant]/notes': { GET: undeclared(), OPTIONS: undeclared(), dynamic: 'auto' },
    feed: { GET: publicRoute(noContent) },
  });
  await expectValid(document);
  const [notes, feed, ...others] = listedIn(document);
  expect([notes.summary, feed.summary, others]).toEqual([
    'GET /api/t/{tenant}/notes',
    'GET /feed',
    [],
  ]);
  expect(Object.keys(notes.responses)).toEqual(['2XX', 'default']);
  expect(feed.security).toEqual([]);
});

it('leaves out what asks to be, and what Next does not serve', () => {
  const folders = {
    hook: { POST: declared({ isListed: false }) },
    '_old/pay': { POST: declared() },
  };
  expect(documentWith(folders).paths).toEqual({});
});

it('lists of a catch-all route only the methods that its file exports', () => {
  const listed = listedIn(documentWith({ 'admin/[...path]': { PUT: tenantAdminRoutes.PUT } }));
  expect(new Set(listed.map(({ method }) => method))).toEqual(new Set(['PUT']));
  expect(listed.map(({ path }) => path)).toContain('/admin/roles');
});

it('names both files that declare one route, whatever they call its parameter', () => {
  const folders = {
    'admin/[...path]': tenantAdminRoutes,
    '(product)/admin/roles/[name]': { GET: declared() },
  };
  expect(() => documentWith(folders)).toThrow(
    'GET /admin/roles/{id} (app/admin/[...path]/route.ts) and GET /admin/roles/{name} (app/(product)/admin/roles/[name]/route.ts) declare the same route',
  );
});

it('names both operations with one id, until one declares another', () => {
  const folders = (options) => ({
    'pay-all': { POST: declared() },
    'pay/all': { POST: declared(options) },
  });
  expect(() => documentWith(folders())).toThrow(
    'POST /pay-all (app/pay-all/route.ts) and POST /pay/all (app/pay/all/route.ts) both have the operationId "postPayAll"',
  );
  expect(listedIn(documentWith(folders({ operationId: 'payAll' })))).toMatchObject([
    { operationId: 'postPayAll' },
    { operationId: 'payAll' },
  ]);
});

it('lets an undeclared route clash with nothing', async () => {
  const document = documentWith({
    'admin/roles': { GET: undeclared() },
    'admin-roles': { GET: undeclared() },
    'admin/[...path]': tenantAdminRoutes,
  });
  await expectValid(document);
  expect(document.paths['/admin/roles'].get).toMatchObject({
    operationId: 'getAdminRoles',
    tags: ['Admin API'],
  });
  expect(document.paths['/admin-roles'].get).not.toHaveProperty('operationId');
});

it('names both operations whose different schemas have one id', () => {
  const mine = z.object({ nickname: z.string() }).meta({ id: 'User' });
  const folders = (gives) => ({
    ours: { GET: declared({ gives: user }) },
    mine: { GET: declared({ gives }) },
  });
  expect(() => documentWith(folders(mine))).toThrow(
    'GET /ours (app/ours/route.ts) and GET /mine (app/mine/route.ts) have different schemas with the id "User"',
  );
  expect(() => documentWith(folders(z.object({ mine, user })))).toThrow(
    /app\/mine\/route.ts.*"User"/,
  );
  expect(documentWith(folders(user)).components.schemas).toHaveProperty('User');
});

it('keeps apart two recursive schemas that have no id', () => {
  const treeOf = (name) => {
    const tree = z.object({ [name]: z.lazy(() => z.array(tree)) });
    return tree;
  };
  const document = documentWith({
    folders: { POST: declared({ body: treeOf('folders') }) },
    replies: { POST: declared({ body: treeOf('replies') }) },
  });
  for (const name of ['folders', 'replies']) {
    const { $ref } = bodyOf(document, `/${name}`);
    expect(document.components.schemas[$ref.split('/').at(-1)].properties[name].items).toEqual({
      $ref,
    });
  }
});

it('does not publish a handler that has no route wrapper', () => {
  expect(operationsIn({ 'app/api/hooks/s3cr3t/route.ts': { POST: noContent.bind(null) } })).toEqual(
    [],
  );
});
