import { createDocument, listDocuments } from '@/server/examples/documents/service';
import { readJson, readQuery } from '@/server/http/body';
import { tenantRoute } from '@/server/http/route';

export const GET = tenantRoute(async ({ actor, request }) =>
  Response.json(await listDocuments(actor, readQuery(request))),
);

export const POST = tenantRoute(async ({ actor, request }) =>
  Response.json(await createDocument(actor, await readJson(request)), { status: 201 }),
);
