import { revokeApiKey } from '@/server/api-keys/keys';
import { noContent, tenantRoute } from '@/server/http/route';

export const DELETE = tenantRoute<{ id: string }>(async ({ actor, params }) => {
  await revokeApiKey(actor, params.id);
  return noContent();
});
