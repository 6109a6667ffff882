import { deleteDocument, getDocument, updateDocument } from '@/server/examples/documents/service';
import { readJson } from '@/server/http/body';
import { noContent, tenantRoute } from '@/server/http/route';

type Params = { id: string };

export const GET = tenantRoute<Params>(async ({ actor, params }) =>
  Response.json(await getDocument(actor, params.id)),
);

export const PATCH = tenantRoute<Params>(async ({ actor, params, request }) =>
  Response.json(await updateDocument(actor, params.id, await readJson(request))),
);

export const DELETE = tenantRoute<Params>(async ({ actor, params }) => {
  await deleteDocument(actor, params.id);
  return noContent();
});
