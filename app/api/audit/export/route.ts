import { exportEvents } from '@/server/audit/export';
import { readQuery } from '@/server/http/body';
import { userRoute } from '@/server/http/route';
import { csvResponse } from '@/server/http/streams';

export const GET = userRoute(async ({ caller, request }) =>
  csvResponse('platform-audit-log', await exportEvents(caller, readQuery(request))),
);
