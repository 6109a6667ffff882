import { db } from '../database/client';
import { logError } from '../log';
import { Problem } from '../problem';
import { hasRoomForDenial } from '../rate-limits/attempts';
import { recordEvent, type Source } from './events';

/** The work's own result or error. If that is a 403, it is also recorded. */
export function recordingDenial<Result>(
  source: Source & { user: { id: string } },
  work: Promise<Result>,
): Promise<Result> {
  return work.catch(async (error: unknown) => {
    if (error instanceof Problem && error.status === 403) {
      await record(source, error.message).catch((fault: unknown) =>
        logError('A denial was not recorded', fault),
      );
    }
    throw error;
  });
}

async function record(source: Source & { user: { id: string } }, reason: string): Promise<void> {
  if (!(await hasRoomForDenial(source.user.id, source.tenant?.id))) return;
  await recordEvent(db(), source, 'access.denied', { reason, path: source.client.path });
}
