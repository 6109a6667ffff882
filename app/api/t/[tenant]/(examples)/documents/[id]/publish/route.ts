import { publishDocument } from '@/server/examples/documents/service';
import { tenantRoute } from '@/server/http/route';

export const POST = tenantRoute<{ id: string }>(async ({ actor, params }) =>
  Response.json(await publishDocument(actor, params.id)),
);
