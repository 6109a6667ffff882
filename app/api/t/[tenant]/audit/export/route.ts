import { auditFile } from '@/server/api-schemas/audit';
import { TAGS } from '@/server/api-schemas/tags';
import { exportEvents } from '@/server/audit-log/export';
import { operation } from '@/server/http/operation';
import { tenantRoute, whileSignedIn } from '@/server/http/route';
import { csvResponse } from '@/server/http/streams';

export const GET = tenantRoute(
  operation({ ...auditFile, tag: TAGS.workspace }, async ({ actor, query, request }) => {
    const chunks = await exportEvents(actor, query);
    return csvResponse(`${actor.tenant.slug}-audit-log`, whileSignedIn(request, actor, chunks));
  }),
);
