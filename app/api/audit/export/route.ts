import { auditFile } from '@/server/api-schemas/audit';
import { TAGS } from '@/server/api-schemas/tags';
import { exportEvents } from '@/server/audit-log/export';
import { operation } from '@/server/http/operation';
import { userRoute, whileSignedIn } from '@/server/http/route';
import { csvResponse } from '@/server/http/streams';

export const GET = userRoute(
  operation({ ...auditFile, tag: TAGS.platform }, async ({ caller, query, request }) => {
    const chunks = await exportEvents(caller, query);
    return csvResponse('platform-audit-log', whileSignedIn(request, caller, chunks));
  }),
);
