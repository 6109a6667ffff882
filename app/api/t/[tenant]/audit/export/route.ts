import { exportEvents } from '@/server/audit-log/export';
import { readQuery } from '@/server/http/body';
import { tenantRoute, whileSignedIn } from '@/server/http/route';
import { csvResponse } from '@/server/http/streams';

export const GET = tenantRoute(async ({ actor, request }) => {
  const chunks = await exportEvents(actor, readQuery(request));
  return csvResponse(`${actor.tenant.slug}-audit-log`, whileSignedIn(request, actor, chunks));
});
