import { z } from 'zod';
import { authConfig } from '@/auth.config';
import { PATHS, withQuery } from '@/lib/auth/paths';
import { text } from '@/lib/text';
import type { Caller } from '../caller';
import type { Client } from '../client';
import { hashToken } from '../crypto/tokens';
import { db } from '../database/client';
import { type App, Prisma } from '../database/generated/client';
import { purge } from '../database/purge';
import { hasRoomForAppRequest } from '../rate-limits/attempts';
import { findApp } from './apps';
import { answerTo, approve, canAnswer, wasAllowed } from './consent';
import { OAuthError, parseParameters } from './errors';

/** `browser` is the value of a cookie, and only the browser that has it can answer the request. */
type Visit = { caller: Caller | null; client: Client; browser: string };

const CHALLENGE = 'code_challenge must be the S256 hash of a PKCE verifier.';
const MAX_AGE = 'max_age must be a whole number of seconds.';
const PROMPTS = ['none', 'login', 'consent', 'select_account'];

const destination = z.object({
  client_id: text('client_id', 100),
  redirect_uri: text('redirect_uri', 500),
});

const echoed = z.object({ state: text('state', 2000).optional() });

export const authorizationRequest = destination.extend({
  ...echoed.shape,
  response_type: text('response_type', 100),
  response_mode: z.literal('query', 'response_mode must be query.').optional(),
  scope: text('scope', 2000).optional(),
  nonce: text('nonce', 500).optional(),
  code_challenge: z.string(CHALLENGE).regex(/^[\w-]{43}$/, CHALLENGE),
  code_challenge_method: z.literal('S256', 'code_challenge_method must be S256.'),
  prompt: text('prompt', 100).optional(),
  max_age: z
    .string()
    .regex(/^\d{1,9}$/, MAX_AGE)
    .optional(),
});

/** Gives where the browser goes next: to the consent page, or back to the app. */
export async function authorize(query: URLSearchParams, visit: Visit): Promise<string> {
  // Until both are known to be the app's own, nobody is sent anywhere.
  const app = await findApp(db(), query.get('client_id') ?? '');
  const redirectUri = readable(destination, query)?.redirect_uri;
  if (!app) return withQuery(PATHS.consent, { failure: 'app-unknown' });
  if (!redirectUri || !app.redirectUris.includes(redirectUri))
    return withQuery(PATHS.consent, { failure: 'app-redirect' });

  try {
    return await begin(app, query, visit);
  } catch (error) {
    if (!(error instanceof OAuthError)) throw error;
    const state = readable(echoed, query)?.state ?? null;
    return answerTo(
      { redirectUri, state },
      { error: error.code, error_description: error.message },
    );
  }
}

export function sweepAuthorizations(expiredBy: Date): Promise<void> {
  return purge('Authorization', Prisma.sql`"expiresAt" <= ${expiredBy}`);
}

async function begin(
  app: App,
  query: URLSearchParams,
  { caller, client, browser }: Visit,
): Promise<string> {
  if (!(await hasRoomForAppRequest(client)))
    throw new OAuthError('temporarily_unavailable', 'Too many requests. Try again in a minute.');
  requireCodeFlow(query);
  const asked = parseParameters(authorizationRequest, query);
  const [scopes, prompts, now] = [scopesFor(app, asked.scope), promptsIn(asked.prompt), Date.now()];
  const maxAge = prompts.includes('login') ? '0' : asked.max_age;
  const data = {
    ...{
      appId: app.id,
      browserHash: hashToken(browser),
      scopes,
      state: asked.state,
      nonce: asked.nonce,
    },
    ...{ redirectUri: asked.redirect_uri, challenge: asked.code_challenge },
    freshSince: maxAge === undefined ? null : new Date(now - Number(maxAge) * 1000),
    expiresAt: new Date(now + authConfig.flows.lifetime * 1000),
  };

  const user = caller && canAnswer(caller, data) ? caller : null;
  const isSettled =
    user && prompts.every((one) => one === 'none') && (await wasAllowed(user, app, data));
  if (prompts.includes('none') && !isSettled)
    throw user
      ? new OAuthError('consent_required', 'The user has to allow this first.')
      : new OAuthError('login_required', 'The user has to sign in first.');

  const { id } = await db().authorization.create({ data });
  const settled = isSettled && (await approve(user, { id, browser }, { isRepeat: true }));
  return settled || withQuery(PATHS.consent, { request: id });
}

function requireCodeFlow(query: URLSearchParams): void {
  const byValue = ['request', 'request_uri'].find((name) => query.get(name));
  if (byValue)
    throw new OAuthError(`${byValue}_not_supported`, 'Send the parameters in the query.');
  if ((query.get('response_type') || 'code') !== 'code')
    throw new OAuthError('unsupported_response_type', 'response_type must be code.');
}

function scopesFor(app: App, given = ''): string[] {
  const scopes = [...new Set(given.split(' ').filter(Boolean))];
  const stray = scopes.find((one) => !app.scopes.includes(one));
  if (stray === undefined && scopes.length > 0) return scopes;
  throw new OAuthError(
    'invalid_scope',
    stray ? `This app may not ask for ${stray.slice(0, 100)}.` : 'scope is required.',
  );
}

function promptsIn(given = ''): string[] {
  const prompts = given.split(' ').filter(Boolean);
  if (
    prompts.every((one) => PROMPTS.includes(one)) &&
    (prompts.length < 2 || !prompts.includes('none'))
  )
    return prompts;
  throw new OAuthError(
    'invalid_request',
    'prompt must be none, or any of login, consent and select_account.',
  );
}

function readable<Shape extends z.ZodObject>(
  schema: Shape,
  query: URLSearchParams,
): z.output<Shape> | undefined {
  try {
    return parseParameters(schema, query);
  } catch {
    return undefined;
  }
}
