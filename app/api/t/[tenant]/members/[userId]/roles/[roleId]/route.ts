import { TAGS } from '@/server/api-schemas/tags';
import { operation } from '@/server/http/operation';
import { tenantRoute } from '@/server/http/route';
import { assigning, assignRole, revokeRole, revoking } from '@/server/tenants/assignments';

type Params = { userId: string; roleId: string };

export const PUT = tenantRoute<Params>(
  operation(
    { tag: TAGS.workspace, summary: 'Give a role', query: assigning, isCheckedByService: true },
    async ({ actor, params, query }) => {
      await assignRole(actor, params.userId, params.roleId, query);
    },
  ),
);

export const DELETE = tenantRoute<Params>(
  operation(
    { tag: TAGS.workspace, summary: 'Take a role away', query: revoking, isCheckedByService: true },
    async ({ actor, params, query }) => {
      await revokeRole(actor, params.userId, params.roleId, query);
    },
  ),
);
