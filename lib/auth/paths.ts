export const PATHS = {
  signIn: '/sign-in',
  signUp: '/sign-up',
  recover: '/recover',
  invite: '/invite',
  profile: '/account',
  security: '/account/security',
  sessions: '/account/sessions',
  /** With a tenant's slug after it, for someone whom its security settings keep out. */
  enter: '/enter',
  newWorkspace: '/new-workspace',
} as const;

/** Leaves out what is undefined, and a `next` that is the default. */
export function withQuery(path: string, query: Record<string, string | undefined>): string {
  const given = Object.entries(query).flatMap(([name, value]) =>
    value === undefined || (name === 'next' && value === '/') ? [] : [[name, value]],
  );
  return given.length > 0 ? `${path}?${new URLSearchParams(given)}` : path;
}
