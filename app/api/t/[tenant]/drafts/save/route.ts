import { saveDraft } from '@/server/console/save';
import { readJson } from '@/server/http/body';
import { tenantRoute } from '@/server/http/route';

export const POST = tenantRoute(async ({ actor, request }) =>
  Response.json(await saveDraft(actor, await readJson(request))),
);
