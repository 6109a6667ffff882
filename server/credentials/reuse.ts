import { leaveReuseNotice } from '../accounts/notices';
import { recordEvent } from '../audit/events';
import type { Client } from '../client';
import { transaction } from '../database/client';
import { logError } from '../log';
import type { Setup } from './policy';
import { lockSessions, revokeAll, revokeSession } from './revoke';
import type { Session } from './store';

type Seen = { fingerprint: string; rotatedAt: number; client: Client };

/** Two parties hold one token, and nothing tells the owner from the thief, so both are signed out. */
export async function answerReuse(
  setup: Setup,
  session: Session,
  { fingerprint, rotatedAt, client }: Seen,
): Promise<void> {
  const { reuseEnds, onReuse } = setup.policy.tokens;
  const { id: sessionId, userId } = session;
  const cause = { reason: 'refresh-reuse', by: { user: { id: userId }, client } } as const;

  const isFirst = await transaction(async (tx) => {
    await lockSessions(tx, userId);
    if (!(await revokeSession(setup, tx, session, cause))) return false;
    if (reuseEnds === 'user') await revokeAll(setup, tx, userId, cause);
    await recordEvent(tx, cause.by, 'refresh.reused', { sessionId, fingerprint, ended: reuseEnds });
    await leaveReuseNotice(tx, userId, {
      detectedAt: new Date(setup.clock()),
      endedAll: reuseEnds === 'user',
    });
    return true;
  });
  if (!isFirst) return;

  Promise.resolve({ userId, sessionId, fingerprint, rotatedAt, address: client.address })
    .then(onReuse)
    .catch((error: unknown) => logError('The onReuse hook failed', error));
}
