import { tenantPermissions } from '@/server/access/permission-maps';
import { tenantRoute } from '@/server/http/route';

export const GET = tenantRoute(({ actor }) => Response.json(tenantPermissions(actor)));
