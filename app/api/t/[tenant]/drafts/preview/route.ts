import { preparePreview } from '@/server/console/preview/preview';
import { readJson, readQuery } from '@/server/http/body';
import { tenantRoute } from '@/server/http/route';
import { previewResponse } from '@/server/http/streams';

export const POST = tenantRoute(async ({ actor, request }) =>
  previewResponse(await preparePreview(actor, await readJson(request), readQuery(request))),
);
