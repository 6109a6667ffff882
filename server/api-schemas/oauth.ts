import { z } from 'zod';
import { appCredentials } from '../oauth/authenticate';
import type { UserClaims } from '../oauth/claims';
import { type Introspection, tokenRequest } from '../oauth/inspection';
import type { TokenAnswer } from '../oauth/tokens';
import { TAGS } from './tags';

const [text, maybe] = [z.string(), z.string().optional()];

/** What every OAuth operation has in common. */
export const OAUTH = {
  tag: TAGS.oauth,
  errors: z.object({ error: text, error_description: text }),
};

export const metadata = z.looseObject({ issuer: text });

export const tokenAnswer = z.object({
  ...{ access_token: text, token_type: z.literal('Bearer'), expires_in: z.int(), scope: text },
  ...{ refresh_token: maybe, id_token: maybe },
}) satisfies z.ZodType<TokenAnswer>;

export const claims = z.object({
  ...{ sub: text, name: maybe, preferred_username: maybe },
  ...{ email: maybe, email_verified: z.boolean().optional() },
}) satisfies z.ZodType<UserClaims>;

export const introspection = z.discriminatedUnion('active', [
  z.object({ active: z.literal(false) }),
  z.object({
    ...{
      active: z.literal(true),
      scope: text,
      client_id: text,
      sub: text,
      iss: text,
      exp: z.int(),
    },
    token_type: z.literal('Bearer').optional(),
  }),
]) satisfies z.ZodType<Introspection>;

export const aboutToken = tokenRequest.extend(appCredentials.shape);
