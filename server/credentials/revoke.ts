import { recordEvent, type SessionEnd } from '../audit/events';
import { transaction } from '../database/client';
import { deleteSession } from './stores/prisma';
import type { Caller } from './validate';

/** Ends the caller's session with all of its tokens, at once on every instance. */
export function endSession(caller: Caller, reason: SessionEnd): Promise<void> {
  const sessionId = caller.session.id;
  return transaction(async (tx) => {
    if (await deleteSession(tx, sessionId)) {
      await recordEvent(tx, caller, 'session.ended', { sessionId, reason });
    }
  });
}
