import { member, pageOf } from '@/server/api-schemas/answers';
import { TAGS } from '@/server/api-schemas/tags';
import { operation } from '@/server/http/operation';
import { tenantRoute } from '@/server/http/route';
import { listMembers, memberQuery } from '@/server/tenants/members';

export const GET = tenantRoute(
  operation(
    {
      tag: TAGS.workspace,
      summary: 'Members',
      query: memberQuery,
      isCheckedByService: true,
      gives: pageOf(member),
    },
    ({ actor, query }) => listMembers(actor, query),
  ),
  { action: 'read', resource: 'member' },
);
