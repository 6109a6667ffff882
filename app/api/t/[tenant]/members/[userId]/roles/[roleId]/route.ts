import { readQuery } from '@/server/http/body';
import { noContent, tenantRoute } from '@/server/http/route';
import { assignRole, revokeRole } from '@/server/tenants/assignments';

type Params = { userId: string; roleId: string };

export const PUT = tenantRoute<Params>(async ({ actor, params, request }) => {
  await assignRole(actor, params.userId, params.roleId, readQuery(request));
  return noContent();
});

export const DELETE = tenantRoute<Params>(async ({ actor, params, request }) => {
  await revokeRole(actor, params.userId, params.roleId, readQuery(request));
  return noContent();
});
