import { listEvents } from '@/server/audit-log/log';
import { readQuery } from '@/server/http/body';
import { userRoute } from '@/server/http/route';

export const GET = userRoute(async ({ caller, request }) =>
  Response.json(await listEvents(caller, readQuery(request))),
);
