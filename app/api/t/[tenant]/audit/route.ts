import { listEvents } from '@/server/audit-log/log';
import { readQuery } from '@/server/http/body';
import { tenantRoute } from '@/server/http/route';

export const GET = tenantRoute(async ({ actor, request }) =>
  Response.json(await listEvents(actor, readQuery(request))),
);
