import { createEngine, httpStore } from '@/lib/authz';
import { keyOf } from '@/test/console';
import { actorIn } from '@/test/factories';
import { see, send } from './support/forms';
import { expect, test } from './support/gatehouse';
import { alertOn } from './support/page';

test('an admin declares another service’s type, and that service manages roles and asks for decisions', async ({
  page,
  team,
  visitAs,
  request,
  baseURL,
}) => {
  await visitAs(team.admin, `${team.home}/resource-types`);
  await send(page, 'Add type', {
    Name: 'invoice',
    Actions: 'read, approve',
    Attributes: 'amount: money',
  });
  await expect(alertOn(page)).toContainText('type is one of');
  await send(page, 'Add type', { Attributes: 'amount: number' });
  await expect(page.getByText('Actions: read, approve')).toBeVisible();
  await send(page, 'Save attributes', { 'Attributes of a member': 'limit: number' });
  await expect(page.getByText('Set their values')).toBeVisible();
  await see(page, 'Resource types');

  await page.goto(`${team.home}/members/${team.viewer.id}`);
  await send(page, 'Save attributes', { Limit: '100.5' });
  await send(page, 'Save id', { 'External id': 'erp|7' });
  await expect(page.getByText('Saved.')).toHaveCount(2);

  const rights = [
    'read:role',
    'edit:role',
    'assign:role',
    'delegate:role',
    'read:policy',
    'read:member',
    'evaluate:decision',
  ];
  const headers = {
    authorization: `Bearer ${await keyOf(await actorIn(team.tenant, team.admin), ...rights)}`,
  };
  const [store, scope] = [httpStore({ baseUrl: baseURL, headers }), team.tenant.slug];
  const remote = createEngine({ ...(await store.builtIn(scope)), store });
  const conditions = {
    field: 'resource.attributes.amount',
    operator: 'lte',
    value: '$subject.attributes.limit',
  };
  await remote.admin.saveRole({
    id: 'clerk',
    name: 'Clerk',
    scope,
    permissions: [{ action: 'approve', resource: 'invoice', conditions }],
  });
  await remote.admin.assignRole(team.viewer.id, 'clerk', { scope });

  for (const [amount, decision] of [
    [100, true],
    [101, false],
  ]) {
    const resource = { type: 'invoice', id: '1', properties: { amount } };
    const data = { subject: { type: 'user', id: 'erp|7' }, action: { name: 'approve' }, resource };
    const response = await request.post('/access/v1/evaluation', {
      data,
      headers: { ...headers, 'x-request-id': 'r-1' },
    });
    expect([response.status(), response.headers()['x-request-id'], await response.json()]).toEqual([
      200,
      'r-1',
      { decision },
    ]);
    expect(
      await remote.can(
        team.viewer.id,
        'approve',
        { ...resource, attributes: { amount } },
        { scope },
      ),
    ).toBe(decision);
  }

  await page.goto(`${team.home}/roles/clerk`);
  await expect(page.getByRole('button', { name: 'Approve invoices', pressed: true })).toBeVisible();
  await see(page, 'Clerk', 'on a declared type');
});

test('the built app serves its OpenAPI document', async ({ request }) => {
  const { paths } = await (await request.get('/api/openapi.json')).json();
  expect(Object.keys(paths)).toEqual(
    expect.arrayContaining(['/api/t/{tenant}/members', '/access/v1/evaluation']),
  );
  expect((await request.get('/.well-known/authzen-configuration')).status()).toBe(200);
});
