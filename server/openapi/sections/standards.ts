import { z } from 'zod';
import { OAUTH_PATHS } from '@/lib/auth/oauth';
import * as zen from '@/lib/authzen';
import type { Operation, Section } from '../../api-schemas/operation';
import { appCredentials } from '../../oauth/authenticate';
import { authorizationRequest } from '../../oauth/authorize';
import type { UserClaims } from '../../oauth/claims';
import { type Introspection, tokenRequest } from '../../oauth/inspection';
import { codeRequest, refreshRequest, type TokenAnswer } from '../../oauth/tokens';

const [text, maybe] = [z.string(), z.string().optional()];

const metadata = z.looseObject({ issuer: text });

const tokenAnswer = z.object({
  ...{ access_token: text, token_type: z.literal('Bearer'), expires_in: z.int(), scope: text },
  ...{ refresh_token: maybe, id_token: maybe },
}) satisfies z.ZodType<TokenAnswer>;

const claims = z.object({
  ...{ sub: text, name: maybe, preferred_username: maybe },
  ...{ email: maybe, email_verified: z.boolean().optional() },
}) satisfies z.ZodType<UserClaims>;

const introspection = z.discriminatedUnion('active', [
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

const aboutToken = tokenRequest.extend(appCredentials.shape);

export const oauth: Section = {
  tag: 'OAuth and OpenID Connect',
  callers: 'anyone',
  errors: z.object({ error: text, error_description: text }),
  operations: [
    { route: 'GET /.well-known/openid-configuration', summary: 'Discovery', gives: metadata },
    {
      route: 'GET /.well-known/oauth-authorization-server',
      summary: 'The same, for RFC 8414',
      gives: metadata,
    },
    {
      route: `GET ${OAUTH_PATHS.jwks_uri}`,
      summary: 'The keys that verify ID tokens',
      gives: z.object({ keys: z.array(z.looseObject({ kid: text })) }),
    },
    {
      route: `GET ${OAUTH_PATHS.authorization_endpoint}`,
      summary: 'Ask a user for a code',
      query: authorizationRequest,
      status: 303,
    },
    {
      route: `POST ${OAUTH_PATHS.authorization_endpoint}`,
      summary: 'The same, from a form',
      form: authorizationRequest,
      status: 303,
    },
    {
      route: `POST ${OAUTH_PATHS.token_endpoint}`,
      summary: 'Exchange a code or a refresh token',
      callers: 'app',
      form: z.object({
        grant_type: z.enum(['authorization_code', 'refresh_token']),
        ...{
          ...codeRequest.partial().shape,
          ...refreshRequest.partial().shape,
          ...appCredentials.shape,
        },
      }),
      gives: tokenAnswer,
    },
    ...(['GET', 'POST'] as const).map(
      (method): Operation => ({
        route: `${method} ${OAUTH_PATHS.userinfo_endpoint}`,
        summary: 'What the token’s scopes tell of its user',
        callers: 'app-token',
        gives: claims,
      }),
    ),
    {
      route: `POST ${OAUTH_PATHS.revocation_endpoint}`,
      summary: 'Revoke a token',
      callers: 'app',
      form: aboutToken,
      gives: z.object({}),
    },
    {
      route: `POST ${OAUTH_PATHS.introspection_endpoint}`,
      summary: 'Whether a token is active',
      callers: 'app',
      form: aboutToken,
      gives: introspection,
    },
  ],
};

const { AUTHZEN_PATHS: PATHS, verdict } = zen;

const found = (result: z.ZodType): z.ZodType =>
  z.object({ page: z.object({ next_token: text, count: z.int() }), results: z.array(result) });

const entity = z.object({ type: text, id: text });

const parts = zen.evaluationRequest.partial();

export const authzen: Section = {
  tag: 'AuthZEN',
  callers: 'key',
  operations: [
    {
      route: 'GET /.well-known/authzen-configuration',
      summary: 'Discovery',
      callers: 'anyone',
      gives: z.looseObject({ policy_decision_point: text }),
    },
    {
      route: `POST ${PATHS.access_evaluation_endpoint}`,
      summary: 'One decision',
      body: zen.evaluationRequest,
      gives: verdict,
    },
    {
      route: `POST ${PATHS.access_evaluations_endpoint}`,
      summary: 'Many decisions',
      body: zen.evaluationsRequest.extend({
        ...parts.shape,
        evaluations: z.array(parts).max(zen.MAX_EVALUATIONS).optional(),
      }),
      gives: z.union([z.object({ evaluations: z.array(verdict) }), verdict]),
    },
    {
      route: `POST ${PATHS.search_subject_endpoint}`,
      summary: 'Who may do this',
      body: zen.subjectSearch,
      gives: found(entity),
    },
    {
      route: `POST ${PATHS.search_resource_endpoint}`,
      summary: 'To which records',
      body: zen.resourceSearch,
      gives: found(entity),
    },
    {
      route: `POST ${PATHS.search_action_endpoint}`,
      summary: 'What they may do to it',
      body: zen.actionSearch,
      gives: found(z.object({ name: text })),
    },
  ],
};
