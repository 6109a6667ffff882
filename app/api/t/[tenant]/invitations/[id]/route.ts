import { noContent, tenantRoute } from '@/server/http/route';
import { cancelInvitation } from '@/server/tenants/invitations';

export const DELETE = tenantRoute<{ id: string }>(async ({ actor, params }) => {
  await cancelInvitation(actor, params.id);
  return noContent();
});
