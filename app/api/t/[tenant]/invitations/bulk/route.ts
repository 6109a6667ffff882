import { MAX_FILE_BYTES } from '@/lib/console/imports';
import { importReport } from '@/server/api-schemas/answers';
import { TAGS } from '@/server/api-schemas/tags';
import { operation } from '@/server/http/operation';
import { tenantRoute } from '@/server/http/route';
import { bulkOptions, inviteInBulk } from '@/server/tenants/bulk-invite';

export const POST = tenantRoute(
  operation(
    {
      tag: TAGS.workspace,
      summary: 'Invite from a file',
      query: bulkOptions,
      body: 'text/csv',
      isCheckedByService: true,
      gives: importReport,
    },
    ({ actor, body, query }) => inviteInBulk(actor, body, query),
  ),
  { action: 'invite', resource: 'member' },
  { maxBytes: MAX_FILE_BYTES },
);
