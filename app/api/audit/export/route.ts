import { exportEvents } from '@/server/audit-log/export';
import { readQuery } from '@/server/http/body';
import { userRoute, whileSignedIn } from '@/server/http/route';
import { csvResponse } from '@/server/http/streams';

export const GET = userRoute(async ({ caller, request }) => {
  const chunks = await exportEvents(caller, readQuery(request));
  return csvResponse('platform-audit-log', whileSignedIn(request, caller, chunks));
});
