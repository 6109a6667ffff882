import { databaseAnswers } from './database/health';
import { Problem } from './problem';

export function unavailable(): Problem {
  const message = 'The service is not available right now. Try again in a moment.';
  return new Problem('unavailable', message, { retryAfter: 5 });
}

export async function checkHealth(): Promise<void> {
  if (!(await databaseAnswers())) throw unavailable();
}
