import { Validator } from '@seriousme/openapi-schema-validator';
import { expect } from 'vitest';
import { descriptionOf } from '@/server/api-schemas/description';
import { METHODS } from '@/server/api-schemas/operation';
import { operationsIn } from '@/server/openapi/route-files';
import { findRoute } from './routes';

/** As a client gets it. */
export const asJson = (document) => JSON.parse(JSON.stringify(document));

export const listedIn = ({ paths }) =>
  Object.entries(paths).flatMap(([path, methods]) =>
    Object.entries(methods).map(([method, operation]) => ({
      path,
      method: method.toUpperCase(),
      ...operation,
    })),
  );

export const bodyOf = ({ paths }, path) =>
  paths[path].post.requestBody.content['application/json'].schema;

export async function expectValid(document) {
  const validator = new Validator();
  expect(await validator.validate(structuredClone(document))).toEqual({ valid: true });
  expect(() => validator.resolveRefs()).not.toThrow();
  const ids = listedIn(document).flatMap(({ operationId }) => operationId ?? []);
  expect(new Set(ids).size).toBe(ids.length);
}

/** Each method of these route files, and the same as the router finds it from what they declare. */
export function servedAndListed(files) {
  const served = Object.entries(files)
    .filter(([file]) => !file.includes('[[...unknown]]'))
    .flatMap(([file, handlers]) =>
      METHODS.filter((method) => method in handlers)
        .filter((method) => descriptionOf(handlers[method]).declared?.isListed !== false)
        .map((method) => `${method} ${file}`),
    );
  const listed = operationsIn(files).map(({ route }) => {
    const [method, path] = route.split(' ');
    const { file } = findRoute(path.replace(/[{}]/g, ''));
    return `${method} ${file.slice(process.cwd().length + 1).replaceAll('\\', '/')}`;
  });
  return [new Set(served), new Set(listed)];
}

/** The GETs that a signed-in user can call, and whose answer has a schema. */
export const readsIn = (files) =>
  operationsIn(files).filter(
    ({ route, gives, callers }) =>
      route.startsWith('GET') &&
      typeof gives === 'object' &&
      callers !== 'app-token' &&
      !route.endsWith('/groups'),
  );

/** Calls each, and holds its answer to its schema. An `{id}` is `idOf(list)`, or the list's first. */
export async function expectAnswersAsDeclared(reads, { send, tenant, idOf, queries = {} }) {
  for (const { route, gives } of reads) {
    const [list] = route.replace('{tenant}', tenant.slug).split('/{id}');
    const firstOf = async () => {
      const { body } = await send(list);
      return (body.items ?? body)[0].id;
    };
    const id = route.includes('{id}') && (idOf?.(list) ?? (await firstOf()));
    const { status, body } = await send(
      route.replace('{tenant}', tenant.slug).replace('{id}', id) +
        (queries[route.split('/').at(-1)] ?? ''),
    );
    expect(status, route).toBe(200);
    expect(gives.parse(body), route).toEqual(body);
  }
}
