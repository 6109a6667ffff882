import { databaseAnswers } from './database/health';
import { redisAnswers } from './database/redis';
import { Problem } from './problem';

/** In seconds. */
export const RETRY_AFTER = 5;

export function unavailable(): Problem {
  const message = 'The service is not available right now. Try again in a moment.';
  return new Problem('unavailable', message, { retryAfter: RETRY_AFTER });
}

/** `degraded` says that the database answers and Redis, which holds the sessions, does not. */
export async function checkHealth(): Promise<'ok' | 'degraded'> {
  if (!(await databaseAnswers())) throw unavailable();
  return (await redisAnswers()) ? 'ok' : 'degraded';
}
