import { permissionsFor } from '@/server/access/guarded/abilities';
import { tenantPermissions } from '@/server/access/permission-maps';
import { tenantRoute } from '@/server/http/route';

export const GET = tenantRoute(async ({ actor, request }) => {
  const records = new URL(request.url).searchParams.getAll('record');
  return Response.json(
    records.length > 0 ? await permissionsFor(actor, records) : tenantPermissions(actor),
  );
});
