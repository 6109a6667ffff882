import { z } from 'zod';
import { github, google, microsoft } from './presets';
import type { Provider } from './provider';

const DIRECTORY = 'must be common, organizations, consumers or a directory’s id';

const value = z.string().max(1000, 'must be at most 1,000 characters').optional();

export const providerSettings = z.object({
  GOOGLE_CLIENT_ID: value,
  GOOGLE_CLIENT_SECRET: value,
  MICROSOFT_CLIENT_ID: value,
  MICROSOFT_CLIENT_SECRET: value,
  MICROSOFT_DIRECTORY: z
    .string()
    .regex(/^[a-z\d][a-z\d.-]{0,252}$/i, DIRECTORY)
    .optional(),
  GITHUB_CLIENT_ID: value,
  GITHUB_CLIENT_SECRET: value,
  OIDC_ISSUER: value,
  OIDC_CLIENT_ID: value,
  OIDC_CLIENT_SECRET: value,
  OIDC_NAME: z.string().max(40, 'must be at most 40 characters').optional(),
  OIDC_TRUSTS_EMAIL: z.stringbool('must be true or false').optional(),
});

type Given = z.infer<typeof providerSettings>;

const NEEDED: (keyof Given)[][] = [
  ['GOOGLE_CLIENT_ID', 'GOOGLE_CLIENT_SECRET'],
  ['MICROSOFT_CLIENT_ID', 'MICROSOFT_CLIENT_SECRET'],
  ['GITHUB_CLIENT_ID', 'GITHUB_CLIENT_SECRET'],
  ['OIDC_ISSUER', 'OIDC_CLIENT_ID', 'OIDC_CLIENT_SECRET'],
];

/** What to say of a provider that is only half set up. */
export function halfSet(given: Given): string[] {
  return NEEDED.flatMap((names) => {
    const [set, missing] = [
      names.find((name) => given[name]),
      names.filter((name) => !given[name]),
    ];
    return set && missing.length > 0 ? `${set} is set, so set ${missing.join(' and ')}.` : [];
  });
}

export function providersFrom(given: Given): Provider[] {
  const presets = {
    GOOGLE: google,
    MICROSOFT: (client) => microsoft({ ...client, directory: given.MICROSOFT_DIRECTORY }),
    GITHUB: github,
    OIDC: (client) => ({
      ...{ id: 'oidc', name: given.OIDC_NAME ?? 'single sign-on', ...client },
      ...{ issuer: given.OIDC_ISSUER ?? '', trustsEmail: given.OIDC_TRUSTS_EMAIL },
    }),
  } satisfies Record<string, typeof google>;
  return (Object.keys(presets) as (keyof typeof presets)[]).flatMap((name) => {
    const [clientId, clientSecret] = [given[`${name}_CLIENT_ID`], given[`${name}_CLIENT_SECRET`]];
    return clientId && clientSecret ? presets[name]({ clientId, clientSecret }) : [];
  });
}
