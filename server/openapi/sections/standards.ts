/** @deprecated Each route declares itself. These are views of the released route files. */
// biome-ignore-all lint/style/noRestrictedImports: the declarations are in the route files.

import * as authzenConfiguration from '@/app/.well-known/authzen-configuration/route';
import * as oauthAuthorizationServer from '@/app/.well-known/oauth-authorization-server/route';
import * as openidConfiguration from '@/app/.well-known/openid-configuration/route';
import * as evaluation from '@/app/access/v1/evaluation/route';
import * as evaluations from '@/app/access/v1/evaluations/route';
import * as searchAction from '@/app/access/v1/search/action/route';
import * as searchResource from '@/app/access/v1/search/resource/route';
import * as searchSubject from '@/app/access/v1/search/subject/route';
import * as authorize from '@/app/api/oauth/authorize/route';
import * as introspect from '@/app/api/oauth/introspect/route';
import * as jwks from '@/app/api/oauth/jwks/route';
import * as revoke from '@/app/api/oauth/revoke/route';
import * as token from '@/app/api/oauth/token/route';
import * as userinfo from '@/app/api/oauth/userinfo/route';
import { OAUTH } from '../../api-schemas/oauth';
import { TAGS } from '../../api-schemas/tags';
import { sectionOf } from './section';

/** @deprecated See the route files. */
export const oauth = sectionOf(
  { ...OAUTH, callers: 'anyone' },
  {
    '.well-known/openid-configuration': openidConfiguration,
    '.well-known/oauth-authorization-server': oauthAuthorizationServer,
    'api/oauth/jwks': jwks,
    'api/oauth/authorize': authorize,
    'api/oauth/token': token,
    'api/oauth/userinfo': userinfo,
    'api/oauth/revoke': revoke,
    'api/oauth/introspect': introspect,
  },
);

/** @deprecated See the route files. */
export const authzen = sectionOf(
  { tag: TAGS.authzen, callers: 'key' },
  {
    '.well-known/authzen-configuration': authzenConfiguration,
    'access/v1/evaluation': evaluation,
    'access/v1/evaluations': evaluations,
    'access/v1/search/subject': searchSubject,
    'access/v1/search/resource': searchResource,
    'access/v1/search/action': searchAction,
  },
);
