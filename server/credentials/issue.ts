import { authConfig } from '@/auth.config';
import type { Tokens, Transport } from '@/lib/auth/flow';
import { recordEvent } from '../audit/events';
import type { Client } from '../client';
import { hashToken, randomToken } from '../crypto/tokens';
import type { Transaction } from '../database/client';
import { type CredentialKind, insertCredential, insertSession } from './stores/prisma';

export type SessionCookie = { token: string; expiresAt: Date };

export type Issued = { cookie: SessionCookie; tokens?: never } | { tokens: Tokens; cookie?: never };

type SignIn = { userId: string; flow: string; transport: Transport; client: Client };

/** The one function that starts a session. Only the sign-in tail calls it. */
export async function issueSession(tx: Transaction, signIn: SignIn): Promise<Issued> {
  const { userId, flow, transport, client } = signIn;
  const createdAt = new Date();
  const expiresAt = new Date(createdAt.getTime() + authConfig.session.lifetime * 1000);
  const sessionId = await insertSession(tx, { userId, createdAt, expiresAt, ...client });
  await recordEvent(tx, { user: { id: userId }, client }, 'session.started', { sessionId, flow });

  if (transport === 'token') return { tokens: await issueTokens(tx, { id: sessionId, expiresAt }) };
  return { cookie: { token: await mint(tx, sessionId, 'cookie', expiresAt), expiresAt } };
}

/** Neither token outlives the session, nor the time that it may stay idle. */
export async function issueTokens(
  tx: Transaction,
  session: { id: string; expiresAt: Date },
): Promise<Tokens> {
  const within = (seconds: number): number =>
    Math.min(Date.now() + seconds * 1000, session.expiresAt.getTime());
  const accessExpiresAt = within(authConfig.tokens.accessLifetime);
  const refreshExpiresAt = within(authConfig.session.idle);
  return {
    accessToken: await mint(tx, session.id, 'access', new Date(accessExpiresAt)),
    accessExpiresAt,
    refreshToken: await mint(tx, session.id, 'refresh', new Date(refreshExpiresAt)),
    refreshExpiresAt,
  };
}

async function mint(
  tx: Transaction,
  sessionId: string,
  kind: CredentialKind,
  expiresAt: Date,
): Promise<string> {
  const token = randomToken();
  await insertCredential(tx, sessionId, { hash: hashToken(token), kind, expiresAt });
  return token;
}
