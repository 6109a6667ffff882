import { TAGS } from '@/server/api-schemas/tags';
import { operation } from '@/server/http/operation';
import { tenantRoute } from '@/server/http/route';
import { cancelInvitation } from '@/server/tenants/invitations';

export const DELETE = tenantRoute<{ id: string }>(
  operation({ tag: TAGS.workspace, summary: 'Cancel an invitation' }, ({ actor, params }) =>
    cancelInvitation(actor, params.id),
  ),
);
