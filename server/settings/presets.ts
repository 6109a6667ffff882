import { z } from 'zod';
import type { Claims, Provider } from './provider';

type Client = Pick<Provider, 'clientId' | 'clientSecret'>;

/** Google vouches only for the inboxes that it hosts. Any other it checked once, long ago perhaps. */
export function google(client: Client): Provider {
  return {
    ...{ id: 'google', name: 'Google', issuer: 'https://accounts.google.com', ...client },
    trustsEmail: ({ email, email_verified, hd }) =>
      (email_verified === true || email_verified === 'true') &&
      (String(email).toLowerCase().endsWith('@gmail.com') || Boolean(hd)),
  };
}

/**
 * `directory` is `common`, `organizations`, `consumers` or one directory's id. Its admin can give a
 * user any `email`, so that counts only with `xms_edov`, which says that they own the domain.
 */
export function microsoft({
  directory = 'common',
  ...client
}: Client & { directory?: string }): Provider {
  return {
    ...{ id: 'microsoft', name: 'Microsoft', ...client },
    issuer: `https://login.microsoftonline.com/${directory}/v2.0`,
    trustsEmail: ({ xms_edov }) => xms_edov === true,
  };
}

const gitHubUser = z.object({ id: z.int(), login: z.string(), name: z.string().nullish() });
const gitHubEmails = z.array(
  z.object({ email: z.string(), primary: z.boolean(), verified: z.boolean() }),
);

/** GitHub has no ID token. Its numeric id is the subject, since a login can pass to someone else. */
export function github({
  web = 'https://github.com',
  api = 'https://api.github.com',
  ...client
}: Client & { web?: string; api?: string }): Provider {
  const issuer = `${web}/login/oauth`;
  return {
    ...{ id: 'github', name: 'GitHub', issuer, scope: 'user:email', trustsEmail: true, ...client },
    plain: {
      endpoints: {
        authorization_endpoint: `${issuer}/authorize`,
        token_endpoint: `${issuer}/access_token`,
      },
      async claimsOf(get): Promise<Claims> {
        const { id, login, name } = gitHubUser.parse(await get(`${api}/user`));
        const emails = gitHubEmails.parse(await get(`${api}/user/emails?per_page=100`));
        const { email, verified } = emails.find(({ primary }) => primary) ?? {};
        return { sub: String(id), name: name ?? login, email, email_verified: verified };
      },
    },
  };
}
