import { expect, it, vi } from 'vitest';
import { documentsFeature } from '@/product/examples/documents/feature';
import { fleetFeature } from '@/product/examples/fleet/feature';
import { builtInRouteFiles } from '@/scripts/releases/routes';
import { db } from '@/server/database/client';
import { documentOf } from '@/server/openapi/build';
import { allSections, openApiDocument } from '@/server/openapi/document';
import { createOperator } from '@/test/console';
import { createTeam } from '@/test/factories';
import { tokensFor } from '@/test/helpers';
import {
  asJson,
  bodyOf,
  expectAnswersAsDeclared,
  expectValid,
  readsIn,
  servedAndListed,
} from '@/test/openapi';
import { clientWith, routeFiles } from '@/test/routes';

vi.mock('next/headers', async () => (await import('@/test/routes')).nextHeaders);

const { body: document } = await clientWith()('GET /api/openapi.json');

const files = {};
for (const { file } of routeFiles.filter(({ file }) => file.includes('(examples)')))
  files[file.slice(process.cwd().length + 1).replaceAll('\\', '/')] = await import(file);

it('describes the examples’ routes, with the limits of their input', async () => {
  await expectValid(document);
  expect(bodyOf(document, '/api/t/{tenant}/documents')).toMatchObject({
    required: ['title'],
    properties: { content: { maxLength: 100_000 } },
  });
  const [served, listed] = servedAndListed(files);
  expect(listed).toEqual(served);
});

it('finds the examples’ route files beside the built-in ones', async () => {
  const { paths } = asJson(documentOf({ ...(await builtInRouteFiles()), ...files }));
  expect(document.paths).toMatchObject(paths);
  expect(asJson(openApiDocument(allSections(files))).paths).toHaveProperty(
    ['/api/t/{tenant}/documents/{id}'],
    paths['/api/t/{tenant}/documents/{id}'],
  );
});

it('says what each GET of a model gives, field for field', async () => {
  const [{ tenant, ...people }, { user }] = [await createTeam(), await createOperator()];
  const members = Object.fromEntries(
    Object.entries(people).map(([role, { id }]) => [role, { id, department: 'Sales' }]),
  );
  for (const { seed } of [documentsFeature, fleetFeature])
    await seed(db(), { id: tenant.id, slug: 'acme', members });

  const reads = readsIn(files);
  expect(reads.length).toBeGreaterThan(25);
  await expectAnswersAsDeclared(reads, {
    send: clientWith((await tokensFor(user)).accessToken),
    tenant,
  });
});
