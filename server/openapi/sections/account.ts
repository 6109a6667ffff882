/** @deprecated Each route declares itself. These are views of the released route files. */
// biome-ignore-all lint/style/noRestrictedImports: the declarations are in the route files.

import * as accountAppsId from '@/app/api/account/apps/[id]/route';
import * as accountApps from '@/app/api/account/apps/route';
import * as accountDevicesId from '@/app/api/account/devices/[id]/route';
import * as accountDevices from '@/app/api/account/devices/route';
import * as accountExport from '@/app/api/account/export/route';
import * as accountProviders from '@/app/api/account/providers/route';
import * as accountRoute from '@/app/api/account/route';
import * as callback from '@/app/api/auth/callback/[provider]/route';
import * as flow from '@/app/api/auth/flow/route';
import * as logout from '@/app/api/auth/logout/route';
import * as refresh from '@/app/api/auth/refresh/route';
import * as session from '@/app/api/auth/session/route';
import * as sessionsId from '@/app/api/auth/sessions/[id]/route';
import * as sessions from '@/app/api/auth/sessions/route';
import * as health from '@/app/api/health/route';
import * as metrics from '@/app/api/metrics/route';
import * as openapiJson from '@/app/api/openapi.json/route';
import * as tenants from '@/app/api/tenants/route';
import { TAGS } from '../../api-schemas/tags';
import { sectionOf } from './section';

/** @deprecated See the route files. */
export const service = sectionOf(
  { tag: TAGS.service, callers: 'anyone' },
  {
    'api/health': health,
    'api/metrics': metrics,
    'api/openapi.json': openapiJson,
  },
);

/** @deprecated See the route files. */
export const signIn = sectionOf(
  { tag: TAGS.signIn, callers: 'user' },
  {
    'api/auth/flow': flow,
    'api/auth/refresh': refresh,
    'api/auth/callback/[provider]': callback,
    'api/auth/session': session,
    'api/auth/logout': logout,
    'api/auth/sessions': sessions,
    'api/auth/sessions/[id]': sessionsId,
  },
);

/** @deprecated See the route files. */
export const account = sectionOf(
  { tag: TAGS.account, callers: 'user' },
  {
    'api/account': accountRoute,
    'api/account/export': accountExport,
    'api/account/devices': accountDevices,
    'api/account/devices/[id]': accountDevicesId,
    'api/account/providers': accountProviders,
    'api/account/apps': accountApps,
    'api/account/apps/[id]': accountAppsId,
    'api/tenants': tenants,
  },
);
