import { z } from 'zod';
import { permissionsFor } from '@/server/access/guarded/abilities';
import { tenantPermissions } from '@/server/access/permission-maps';
import { permissionMap } from '@/server/api-schemas/answers';
import { TAGS } from '@/server/api-schemas/tags';
import { operation } from '@/server/http/operation';
import { tenantRoute } from '@/server/http/route';

export const GET = tenantRoute(
  operation(
    {
      tag: TAGS.workspace,
      summary: 'The caller’s PermissionMap, or that of some records',
      query: z.object({ record: z.array(z.string().describe('Such as document:42')).optional() }),
      isCheckedByService: true,
      gives: permissionMap,
    },
    ({ actor, request }) => {
      const records = new URL(request.url).searchParams.getAll('record');
      return records.length > 0 ? permissionsFor(actor, records) : tenantPermissions(actor);
    },
  ),
);
