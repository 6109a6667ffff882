import { relative, sep } from 'node:path';
import { expect, it } from 'vitest';
import { documentOf } from '@/server/openapi/build';
import { asJson, expectValid, servedAndListed } from '../openapi';
import { clientWith, routeFiles } from '../routes';

const files = {};
for (const { file } of routeFiles)
  files[relative('.', file).replaceAll(sep, '/')] = await import(file);

it('serves a valid OpenAPI document, with the product’s routes beside the built-in ones', async () => {
  const { body: document } = await clientWith()('GET /api/openapi.json');
  await expectValid(document);
  expect(document.paths).toMatchObject(asJson(documentOf(files)).paths);
  const [served, listed] = servedAndListed(files);
  expect(listed).toEqual(served);
});
