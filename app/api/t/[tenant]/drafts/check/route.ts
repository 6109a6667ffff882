import { checkDraft } from '@/server/console/proposal';
import { readJson } from '@/server/http/body';
import { tenantRoute } from '@/server/http/route';

export const POST = tenantRoute(async ({ actor, request }) =>
  Response.json(await checkDraft(actor, await readJson(request))),
);
