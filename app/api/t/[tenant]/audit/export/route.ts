import { exportEvents } from '@/server/audit/export';
import { readQuery } from '@/server/http/body';
import { tenantRoute } from '@/server/http/route';
import { csvResponse } from '@/server/http/streams';

export const GET = tenantRoute(async ({ actor, request }) =>
  csvResponse(`${actor.tenant.slug}-audit-log`, await exportEvents(actor, readQuery(request))),
);
