import { auditPage } from '@/server/api-schemas/audit';
import { TAGS } from '@/server/api-schemas/tags';
import { listEvents } from '@/server/audit-log/log';
import { operation } from '@/server/http/operation';
import { userRoute } from '@/server/http/route';

export const GET = userRoute(
  operation({ ...auditPage, tag: TAGS.platform }, ({ caller, query }) => listEvents(caller, query)),
);
