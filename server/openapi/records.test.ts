import { expect, it } from 'vitest';
import { builtInRouteFiles } from '@/scripts/releases/routes';
import { createOperator } from '@/test/console';
import { createTeam } from '@/test/factories';
import { tokensFor } from '@/test/helpers';
import {
  asJson,
  bodyOf,
  expectAnswersAsDeclared,
  expectValid,
  listedIn,
  readsIn,
} from '@/test/openapi';
import { clientWith, findRoute, routeFiles } from '@/test/routes';
import { FIXTURE_APP } from '@/test/setup/swaps';
import { db } from '../database/client';
import { features } from '../features/installed';
import { documentOf } from './build';
import { allSections, openApiDocument } from './document';

const [files, served] = [{}, new Set()];
for (const { file, path } of routeFiles.filter((one) => one.file.includes(FIXTURE_APP))) {
  files[`app${path}/route.ts`] = await import(file);
  for (const method of Object.keys(await import(file))) served.add(`${method} ${file}`);
}
const document = asJson(documentOf({ ...(await builtInRouteFiles()), ...files }));

it('describes a guarded model’s routes, with the limits of their input', async () => {
  await expectValid(document);
  expect(bodyOf(document, '/api/t/{tenant}/documents')).toMatchObject({
    required: ['title'],
    properties: { content: { maxLength: 5000 } },
  });
  const listed = listedIn(asJson(documentOf(files))).map(
    ({ method, path }) => `${method} ${findRoute(path.replace(/[{}]/g, '')).file}`,
  );
  expect(new Set(listed)).toEqual(served);
});

it('says the same of a model through the released sections', () => {
  const path = '/api/t/{tenant}/documents/{id}';
  expect(document.paths).toHaveProperty([path, 'get']);
  expect(asJson(openApiDocument(allSections(files))).paths).toHaveProperty(
    [path],
    document.paths[path],
  );
});

it('says what each GET of a model gives, field for field', async () => {
  const [{ tenant, ...members }, { user }] = [await createTeam(), await createOperator()];
  for (const { seed } of features) await seed(db(), { ...tenant, members });

  const reads = readsIn(files);
  expect(reads).toHaveLength(5 * Object.keys(files).length);
  await expectAnswersAsDeclared(reads, {
    send: clientWith((await tokensFor(user)).accessToken),
    tenant,
  });
});
