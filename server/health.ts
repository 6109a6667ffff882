import { databaseAnswers } from './database/health';
import { redisAnswers } from './database/redis';
import { unavailable } from './problem';

/** `degraded` says that the database answers and Redis, which holds the sessions, does not. */
export async function checkHealth(): Promise<'ok' | 'degraded'> {
  if (!(await databaseAnswers())) throw unavailable();
  return (await redisAnswers()) ? 'ok' : 'degraded';
}

/** @deprecated Now in server/problem.ts. */
export { RETRY_AFTER, unavailable } from './problem';
