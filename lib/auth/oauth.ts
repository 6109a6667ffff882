import { own } from '../collections';

export const OAUTH_PATHS = {
  authorization_endpoint: '/api/oauth/authorize',
  token_endpoint: '/api/oauth/token',
  userinfo_endpoint: '/api/oauth/userinfo',
  revocation_endpoint: '/api/oauth/revoke',
  introspection_endpoint: '/api/oauth/introspect',
  jwks_uri: '/api/oauth/jwks',
} as const;

/** Those that mean something here, each as what an app may then do. */
export const SCOPES: Readonly<Record<string, string>> = {
  openid: 'Know which account is yours',
  profile: 'See your name and username',
  email: 'See your email address',
  offline_access: 'Keep this access while you are away',
};

export function describeScope(scope: string, words = SCOPES): string {
  return own(words, scope) ?? `Use the permission “${scope}”`;
}

export type AppSummary = {
  /** Its `client_id`. */
  id: string;
  name: string;
  isPublic: boolean;
  isResourceServer: boolean;
  redirectUris: string[];
  scopes: string[];
};

/** An app that a user has allowed. `id` is the app's. */
export type ConnectedApp = { id: string; name: string; scopes: string[]; createdAt: number };

export type SigningKeySummary = {
  id: string;
  signsFrom: number;
  role: 'next' | 'current' | 'retired';
};
