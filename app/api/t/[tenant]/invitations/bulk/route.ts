import { MAX_FILE_BYTES } from '@/lib/console/imports';
import { readQuery, receive } from '@/server/http/body';
import { tenantRoute } from '@/server/http/route';
import { inviteInBulk } from '@/server/tenants/bulk-invite';

export const POST = tenantRoute(
  async ({ actor, request }) =>
    Response.json(await inviteInBulk(actor, await receive(request), readQuery(request))),
  { action: 'invite', resource: 'member' },
  { maxBytes: MAX_FILE_BYTES },
);
