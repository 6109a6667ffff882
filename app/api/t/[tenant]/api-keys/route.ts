import { createApiKey, listApiKeys } from '@/server/api-keys/keys';
import { readJson, readQuery } from '@/server/http/body';
import { tenantRoute } from '@/server/http/route';

export const GET = tenantRoute(async ({ actor, request }) =>
  Response.json(await listApiKeys(actor, readQuery(request))),
);

export const POST = tenantRoute(async ({ actor, request }) =>
  Response.json(await createApiKey(actor, await readJson(request)), { status: 201 }),
);
