import { readJson } from '@/server/http/body';
import { userRoute } from '@/server/http/route';
import { createTenant } from '@/server/tenants/create';

export const POST = userRoute(async ({ caller, request }) =>
  Response.json(await createTenant(caller, await readJson(request)), { status: 201 }),
);
