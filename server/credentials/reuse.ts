import { recordEvent } from '../audit/events';
import type { Client } from '../client';
import { transaction } from '../database/client';
import { logError } from '../log';
import { leaveReuseNotice } from './notices';
import type { Setup } from './policy';
import { lockSessions, revokeAll, revokeSession } from './revoke';
import type { Session } from './store';

type Seen = { fingerprint: string; rotatedAt: number; client: Client };

class AlreadyAnswered extends Error {}

/** Two parties hold one token, and nothing tells the owner from the thief, so both are signed out. */
export async function answerReuse(
  setup: Setup,
  session: Session,
  { fingerprint, rotatedAt, client }: Seen,
): Promise<void> {
  const [{ onReuse }, isOwn] = [setup.policy.tokens, !session.claims.grant];
  // Or any app could sign its users out everywhere.
  const reuseEnds = isOwn ? setup.policy.tokens.reuseEnds : 'session';
  const { id: sessionId, userId } = session;
  const cause = { reason: 'refresh-reuse', by: { user: { id: userId }, client } } as const;
  const endedAll = reuseEnds === 'user';

  try {
    await transaction(async (tx) => {
      await lockSessions(tx, userId);
      await recordEvent(tx, cause.by, 'refresh.reused', {
        sessionId,
        fingerprint,
        ended: reuseEnds,
      });
      if (isOwn)
        await leaveReuseNotice(tx, userId, { detectedAt: new Date(setup.clock()), endedAll });
      if (endedAll) await revokeAll(setup, tx, userId, { ...cause, except: sessionId });
      // Last, since Redis cannot take it back: after a failure the next replay must find the token.
      if (!(await revokeSession(setup, tx, session, cause))) throw new AlreadyAnswered();
    });
  } catch (error) {
    if (error instanceof AlreadyAnswered) return;
    throw error;
  }

  Promise.resolve({ userId, sessionId, fingerprint, rotatedAt, address: client.address })
    .then(onReuse)
    .catch((error: unknown) => logError('The onReuse hook failed', error));
}
