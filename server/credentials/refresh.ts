import { z } from 'zod';
import { authConfig } from '@/auth.config';
import type { Tokens } from '@/lib/auth/flow';
import { text } from '@/lib/text';
import type { Client } from '../client';
import { hashToken } from '../crypto/tokens';
import { transaction } from '../database/client';
import { Problem, parseInput } from '../problem';
import { issueTokens } from './issue';
import { endSession } from './revoke';
import { markRotated, touchSession } from './stores/prisma';
import { findLive } from './validate';

const request = z.object({ refreshToken: text('refreshToken', 4096) });

/** Exchanges a refresh token for a new pair. Using one again after the grace ends its session. */
export async function refreshTokens(input: unknown, client: Client): Promise<Tokens> {
  const { refreshToken } = parseInput(request, input);
  const credential = await findLive('refresh', refreshToken);
  if (!credential) throw invalidToken();

  const { session, rotatedAt } = credential;
  const now = new Date();
  if (rotatedAt && now.getTime() - rotatedAt.getTime() > authConfig.tokens.refreshGrace * 1000) {
    await endSession({ user: session.user, session, client }, 'refresh-reuse');
    throw invalidToken();
  }

  return transaction(async (tx) => {
    // Locks the session, so a sign-out either comes first or also removes the new tokens.
    if (!(await touchSession(tx, session.id, now))) throw invalidToken();
    await markRotated(tx, hashToken(refreshToken), now);
    return issueTokens(tx, session);
  });
}

function invalidToken(): Problem {
  return new Problem('invalid_token', 'That refresh token is not valid. Sign in again.');
}
