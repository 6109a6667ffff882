/** @module-tag slow */

import { afterAll, expect, it, vi } from 'vitest';
import { createEngine, httpStore } from '@/lib/authz';
import { storeSuite } from '@/test/authz/store-suite';
import { administered, createOperator, keyOf, policyOf } from '@/test/console';
import { addMember, createTenant, createUser } from '@/test/factories';
import { tokensFor } from '@/test/helpers';
import { serveRoutes } from '@/test/routes';
import { startHttp } from '@/test/servers';
import { engine } from '../access/engine';
import { prismaStore } from '../access/store/prisma';
import { db } from '../database/client';

// The app as someone would have it whose product is the suite's posts.
vi.mock('../features/registry', () => ({
  features: [
    {
      resources: {
        post: { attributes: { title: 'string', due: 'date' }, actions: ['read', 'update'] },
      },
      permissions: { viewer: [{ action: 'read', resource: 'post' }] },
      navigation: [],
    },
  ],
}));
vi.mock('../access/attributes', () => ({
  subjectAttributes: { team: 'string', level: 'number', since: 'date', department: 'string' },
}));

const server = await serveRoutes();
afterAll(server.stop);

const storeFor = (token) =>
  httpStore({
    baseUrl: `${server.url}/`,
    headers: async () => ({ authorization: `Bearer ${token}` }),
  });

const { accessToken } = await tokensFor((await createOperator()).user);

storeSuite('the HTTP store', async () => {
  await db().policyDefinition.deleteMany();
  await db().policyVersion.deleteMany();
  const [one, two, user] = [await createTenant(), await createTenant(), await createUser()];
  await db().membership.createMany({
    data: [one, two].map(({ id }) => ({ tenantId: id, userId: user.id })),
  });
  await db().location.create({ data: { tenantId: one.id, id: 'A', name: 'A' } });
  return {
    store: storeFor(accessToken),
    behind: prismaStore(),
    one: one.slug,
    two: two.slug,
    id: user.id,
  };
});

it('decides as the server does, with an API key that only reads one tenant', async () => {
  await db().policyDefinition.deleteMany();
  const { tenant, actor, viewer } = await administered();
  const other = await createTenant();
  await addMember(other, ['viewer'], { user: viewer });
  const secret = { field: 'resource.attributes.title', operator: 'eq', value: 'Secret' };
  await engine.admin.savePolicy(
    policyOf('shared', { actions: ['read'], resources: ['post'], conditions: secret }),
  );

  const store = storeFor(await keyOf(actor, 'read:role', 'read:policy', 'read:member'));
  const remote = createEngine({ ...(await store.builtIn(tenant.slug)), store });
  const reads = (title, { slug: scope }) =>
    remote.can(viewer.id, 'read', { type: 'post', id: '1', attributes: { title } }, { scope });
  expect([
    await reads('Open', tenant),
    await reads('Secret', tenant),
    await reads('Open', other),
  ]).toEqual([true, false, false]);
  await expect(
    remote.admin.revokeRole(viewer.id, 'viewer', { scope: tenant.slug }),
  ).rejects.toMatchObject({
    name: 'HttpStoreError',
    status: 403,
    code: 'forbidden',
  });
});

it('lets no id lead to another route', async () => {
  const { slug: scope } = await createTenant();
  await engine.admin.saveRole({ id: 'kept', scope, inherits: ['viewer'], permissions: [] });
  const { admin } = createEngine({ store: storeFor(accessToken) });
  expect(await admin.revokeRole('..', 'kept', { scope })).toBe(false);
  expect(await engine.admin.getRole('kept', { scope })).not.toBeNull();
});

it.each([404, 502])('takes a proxy’s own %i for a failure, which denies', async (status) => {
  const proxy = await startHttp(() => [status, '<html>']);
  const store = httpStore({ baseUrl: `http://${proxy.host}` });
  await expect(store.subject('ada', 'acme')).rejects.toMatchObject({ status });
  expect((await createEngine({ store }).check('ada', 'read', 'post')).reason).toContain(
    `gave ${status}`,
  );
  proxy.stop();
});

it('does not take a workspace that is out of reach for nothing to revoke', async () => {
  const [{ actor }, { tenant, viewer }] = [await administered(), await administered()];
  const store = storeFor(await keyOf(actor, 'revoke:role'));
  const { admin } = createEngine({ ...engine.builtIn, store });
  await expect(admin.revokeRole(viewer.id, 'viewer', { scope: tenant.slug })).rejects.toMatchObject(
    {
      code: 'no_workspace',
    },
  );
});
