import { Validator } from '@seriousme/openapi-schema-validator';
import { expect, it, vi } from 'vitest';
import { createOperator, keyOf, policyOf, roleOf, save } from '@/test/console';
import { actorIn, createTeam, newEmail } from '@/test/factories';
import { tokensFor } from '@/test/helpers';
import { bodyOf, document, files, reads } from '@/test/openapi';
import { clientWith, findRoute } from '@/test/routes';
import { db } from '../database/client';
import { features } from '../features/installed';
import { inviteMember } from '../tenants/invitations';

vi.mock('next/headers', async () => (await import('@/test/routes')).nextHeaders);

const described = Object.entries(document.paths).flatMap(([path, methods]) =>
  Object.entries(methods).map(([method, operation]) => ({
    path,
    method: method.toUpperCase(),
    ...operation,
  })),
);

it('is valid OpenAPI 3.1, with references that resolve and ids that differ', async () => {
  const validator = new Validator();
  expect(await validator.validate(structuredClone(document))).toEqual({ valid: true });
  expect(() => validator.resolveRefs()).not.toThrow();
  expect(new Set(described.map(({ operationId }) => operationId)).size).toBe(described.length);
});

it('has every method of every route, and nothing else', () => {
  const served = files
    .filter(([file]) => !file.includes('[[...unknown]]'))
    .flatMap(([file, handlers]) => Object.keys(handlers).map((method) => `${method} ${file}`))
    .filter((door) => !door.startsWith('OPTIONS'));
  const listed = described.map(
    ({ method, path }) => `${method} ${findRoute(path.replace(/[{}]/g, '')).file}`,
  );
  expect(new Set(listed)).toEqual(new Set(served));
});

it('takes its limits from the schemas that check the input', () => {
  expect(bodyOf('/api/t/{tenant}/api-keys')).toMatchObject({
    required: ['name', 'permissions'],
    properties: { name: { maxLength: 100 }, expiresInDays: { maximum: 365, default: 90 } },
  });
});

it('says what each GET gives, field for field', async () => {
  const [{ tenant, ...people }, { user }] = [await createTeam(), await createOperator()];
  const actor = await actorIn(tenant, user);
  await save(actor, 'roles', roleOf('clerk', [], { inherits: ['viewer'] }));
  await save(
    actor,
    'policies',
    policyOf('quiet', {
      actions: ['invite'],
      resources: ['member'],
      conditions: { field: 'subject.id', operator: 'eq', value: people.viewer.id },
    }),
  );
  await Promise.all([keyOf(actor, 'read:member'), inviteMember(actor, { email: newEmail() })]);
  // The demo's records give each feature's routes something to show.
  const members = Object.fromEntries(
    Object.entries(people).map(([role, { id }]) => [role, { id, department: 'Sales' }]),
  );
  for (const { seed } of features) await seed?.(db(), { id: tenant.id, slug: 'acme', members });
  const send = clientWith((await tokensFor(user)).accessToken);

  const queries = { basis: '?kind=roles&id=clerk', choices: '?of=member' };
  expect(reads.length).toBeGreaterThan(35);
  for (const { route, gives } of reads) {
    const [list] = route.replace('{tenant}', tenant.slug).split('/{id}');
    const firstOf = async () => {
      const { body } = await send(list);
      return (body.items ?? body)[0].id;
    };
    const id =
      route.includes('{id}') && (list.endsWith('/subjects') ? people.viewer.id : await firstOf());
    const { status, body } = await send(
      route.replace('{tenant}', tenant.slug).replace('{id}', id) +
        (queries[route.split('/').at(-1)] ?? ''),
    );
    expect(status, route).toBe(200);
    expect(gives.parse(body), route).toEqual(body);
  }
});
