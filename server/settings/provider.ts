import type { ServerMetadata } from 'openid-client';

export type Claims = Readonly<Record<string, unknown>>;

/** Someone else who can sign users in. */
export type Provider = {
  /** Ends its redirect URI: `{APP_URL}/api/auth/callback/{id}`. */
  id: string;
  /** Follows "Continue with". */
  name: string;
  issuer: string;
  clientId: string;
  clientSecret: string;
  /** `openid email profile` by default. */
  scope?: string;
  /**
   * Whether its `email_verified` is proof of the inbox, or a function that says so from the claims.
   * Without it, we mail a code.
   */
  trustsEmail?: boolean | ((claims: Claims) => boolean);
  /** For one that has OAuth without OpenID Connect. `get` reads JSON with the user's token. */
  plain?: {
    endpoints: Pick<ServerMetadata, 'authorization_endpoint' | 'token_endpoint'>;
    claimsOf(get: (url: string) => Promise<unknown>): Promise<Claims>;
  };
};
