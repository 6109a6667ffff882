import { findChoices } from '@/server/console/labels';
import { readQuery } from '@/server/http/body';
import { tenantRoute } from '@/server/http/route';

export const GET = tenantRoute(async ({ actor, request }) =>
  Response.json({ items: await findChoices(actor, readQuery(request)) }),
);
