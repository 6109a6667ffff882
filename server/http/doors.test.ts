import { expect, it, vi } from 'vitest';
import { createTeam, newClient } from '@/test/factories';
import { db } from '../database/client';
import { tenantAction } from './action';
import { cookieCaller } from './caller';
import { tenantRoute } from './route';

// Cookies exist only inside a request that Next serves.
vi.mock('./caller');

it.each([
  ['admin', 200],
  ['viewer', 403],
])('answers the %s at a guarded action or route with %i', async (role, status) => {
  const team = await createTeam();
  const [tenant, guard, handle] = [
    team.tenant.slug,
    { action: 'read', resource: 'member' },
    vi.fn(() => new Response()),
  ];
  vi.mocked(cookieCaller).mockResolvedValue({ user: team[role], client: newClient() });
  const form = new FormData();
  form.set('tenant', tenant);

  const { failure } = await tenantAction(handle, guard)({}, form);
  const response = await tenantRoute(handle, guard)(new Request('http://localhost/'), {
    params: { tenant },
  });
  expect([failure?.status ?? 200, response.status]).toEqual([status, status]);
  expect(handle).toHaveBeenCalledTimes(status === 200 ? 2 : 0);
});

it('tells a suspended member’s form why it is refused', async () => {
  const { tenant, viewer } = await createTeam('Kennels');
  await db().membership.updateMany({ where: { userId: viewer.id }, data: { status: 'suspended' } });
  vi.mocked(cookieCaller).mockResolvedValue({ user: viewer, client: newClient() });
  const form = new FormData();
  form.set('tenant', tenant.slug);

  expect((await tenantAction(vi.fn())({}, form)).failure).toMatchObject({
    status: 404,
    message: expect.stringContaining('An admin of Kennels has suspended your membership.'),
  });
});
