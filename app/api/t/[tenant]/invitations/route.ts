import { readJson, readQuery } from '@/server/http/body';
import { tenantRoute } from '@/server/http/route';
import { inviteMember, listInvitations } from '@/server/tenants/invitations';

export const GET = tenantRoute(async ({ actor, request }) =>
  Response.json(await listInvitations(actor, readQuery(request))),
);

export const POST = tenantRoute(async ({ actor, request }) =>
  Response.json(await inviteMember(actor, await readJson(request)), { status: 201 }),
);
