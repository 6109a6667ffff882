import { OAUTH_PATHS } from '@/lib/auth/oauth';
import { scopes } from '../product/scopes';
import { addressesOf, settings } from '../settings';
import { ALGORITHM } from './keys';

const WITH_SECRET = ['client_secret_basic', 'client_secret_post'];

/** For OpenID Connect Discovery and RFC 8414 alike. */
export function serverMetadata(): object {
  return {
    issuer: settings().appUrl.origin,
    ...addressesOf(OAUTH_PATHS),
    scopes_supported: Object.keys(scopes),
    claims_supported: ['sub', 'auth_time', 'name', 'preferred_username', 'email', 'email_verified'],
    response_types_supported: ['code'],
    response_modes_supported: ['query'],
    grant_types_supported: ['authorization_code', 'refresh_token'],
    code_challenge_methods_supported: ['S256'],
    subject_types_supported: ['public'],
    id_token_signing_alg_values_supported: [ALGORITHM],
    token_endpoint_auth_methods_supported: [...WITH_SECRET, 'none'],
    revocation_endpoint_auth_methods_supported: [...WITH_SECRET, 'none'],
    introspection_endpoint_auth_methods_supported: WITH_SECRET,
    authorization_response_iss_parameter_supported: true,
    request_uri_parameter_supported: false,
  };
}
