import * as oidc from 'openid-client';
import { z } from 'zod';
import { authConfig } from '@/auth.config';
import { email } from '@/lib/auth/identifier';
import { personName } from '@/lib/auth/user';
import { text } from '@/lib/text';
import type { Claims } from '../settings/provider';
import { configurationOf } from './discovery';
import type { Arrival, KnownProvider } from './provider';
import { redirectUriOf } from './providers';
import { Unreachable } from './transport';

/** What binds a provider's answer to the request that asked for it. */
export type Checks = { state: string; nonce: string; verifier: string };

const identified = z.object({
  iss: text('iss', 500),
  sub: text('sub', 255).min(1),
  email: email.optional().catch(undefined),
  name: personName.optional().catch(undefined),
});

export async function authorizationUrl(
  provider: KnownProvider,
): Promise<{ url: URL; checks: Checks }> {
  const [state, nonce, verifier] = [
    oidc.randomState(),
    oidc.randomNonce(),
    oidc.randomPKCECodeVerifier(),
  ];
  const maxAge = maxAgeAt(provider);
  const url = oidc.buildAuthorizationUrl(await configurationOf(provider), {
    redirect_uri: redirectUriOf(provider.id),
    scope: provider.scope ?? 'openid email profile',
    code_challenge: await oidc.calculatePKCECodeChallenge(verifier),
    code_challenge_method: 'S256',
    state,
    ...(!provider.plain && { nonce }),
    ...(maxAge !== undefined && { max_age: String(maxAge) }),
  });
  return { url, checks: { state, nonce, verifier } };
}

/** Who signed in, from the query that the browser came back with. The provider's tokens are not kept. */
export async function exchange(
  provider: KnownProvider,
  query: URLSearchParams,
  checks: Checks,
): Promise<Arrival> {
  const claims = await claimsFrom(provider, query, checks);
  const { iss: issuer, sub: subject, ...profile } = identified.parse(claims);
  const { id: providerId, name: providerName, tenant, trustsEmail = false } = provider;
  const isVouchedFor =
    typeof trustsEmail === 'function'
      ? trustsEmail(claims)
      : trustsEmail && claims.email_verified === true;
  // Normalising can make another inbox of it, such as by a full-width letter.
  const isAsGiven =
    profile.email === String(claims.email).replace(/[A-Z]/g, (one) => one.toLowerCase());
  return {
    ...{ providerId, providerName, tenant, issuer, subject, ...profile },
    configured: provider.issuer,
    isEmailProven: isVouchedFor && isAsGiven,
  };
}

/** The ending that tells the user what went wrong. */
export function reasonFor(error: unknown): string {
  if (error instanceof Unreachable) return 'provider-down';
  if (error instanceof oidc.AuthorizationResponseError)
    return error.error === 'access_denied' ? 'provider-declined' : 'provider-refused';
  return error instanceof oidc.ResponseBodyError ? 'provider-refused' : 'provider-invalid';
}

/** Without an ID token nothing tells when the user signed in. */
function maxAgeAt({ id, plain }: KnownProvider): number | undefined {
  return plain ? undefined : authConfig.providerMaxAge?.(id);
}

async function claimsFrom(
  provider: KnownProvider,
  query: URLSearchParams,
  { state, nonce, verifier }: Checks,
): Promise<Claims> {
  const [configuration, { plain, issuer, id }] = [await configurationOf(provider), provider];
  const tokens = await oidc.authorizationCodeGrant(
    configuration,
    new URL(`${redirectUriOf(id)}?${query}`),
    {
      ...{ expectedState: state, pkceCodeVerifier: verifier },
      ...(!plain && { expectedNonce: nonce, idTokenExpected: true, maxAge: maxAgeAt(provider) }),
    },
  );
  if (plain) {
    const get = async (url: string): Promise<unknown> =>
      (
        await oidc.fetchProtectedResource(configuration, tokens.access_token, new URL(url), 'GET')
      ).json();
    return { ...(await plain.claimsOf(get)), iss: issuer };
  }

  const claims = tokens.claims();
  if (!claims) throw new Error('There is no ID token.');
  if (claims.email || !configuration.serverMetadata().userinfo_endpoint) return claims;
  // Whether an address is verified must come from where the address does.
  const more = await oidc.fetchUserInfo(configuration, tokens.access_token, claims.sub);
  return { name: claims.name, ...more, iss: claims.iss };
}
