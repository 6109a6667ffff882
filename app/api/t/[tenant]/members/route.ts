import { readQuery } from '@/server/http/body';
import { tenantRoute } from '@/server/http/route';
import { listMembers } from '@/server/tenants/members';

export const GET = tenantRoute(
  async ({ actor, request }) => Response.json(await listMembers(actor, readQuery(request))),
  { action: 'read', resource: 'member' },
);
