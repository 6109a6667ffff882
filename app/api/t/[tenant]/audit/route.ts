import { auditPage } from '@/server/api-schemas/audit';
import { TAGS } from '@/server/api-schemas/tags';
import { listEvents } from '@/server/audit-log/log';
import { operation } from '@/server/http/operation';
import { tenantRoute } from '@/server/http/route';

export const GET = tenantRoute(
  operation({ ...auditPage, tag: TAGS.workspace }, ({ actor, query }) => listEvents(actor, query)),
);
