import { revokeApiKey } from '@/server/api-keys/keys';
import { TAGS } from '@/server/api-schemas/tags';
import { operation } from '@/server/http/operation';
import { tenantRoute } from '@/server/http/route';

export const DELETE = tenantRoute<{ id: string }>(
  operation(
    { tag: TAGS.workspace, summary: 'Revoke an API key', callers: 'user' },
    ({ actor, params }) => revokeApiKey(actor, params.id),
  ),
);
