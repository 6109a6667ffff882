import { databaseAnswers } from '../database/health';
import { unavailable } from '../health';
import { logError } from '../log';
import { Problem } from '../problem';

/** What the caller may know of an error. An unexpected one goes to the log, not to them. */
export async function toProblem(error: unknown): Promise<Problem> {
  if (error instanceof Problem) return error;
  logError('A request failed', error);
  // Asking is surer than knowing every way in which the driver and Prisma report an outage.
  if (!(await databaseAnswers())) return unavailable();
  return new Problem('internal_error', 'Something went wrong on our side. Try again.');
}
