/** The groups of the built-in operations, in the order of the document. */
export const TAGS = {
  service: 'Service',
  signIn: 'Sign-in',
  account: 'Account',
  workspace: 'Workspace',
  admin: 'Admin API',
  authzen: 'AuthZEN',
  oauth: 'OAuth and OpenID Connect',
  platform: 'Platform',
} as const;
