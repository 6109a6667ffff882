import { headers } from 'next/headers';
import { unstable_rethrow } from 'next/navigation';
import { isLostConnection, isOverloaded } from '../database/faults';
import { databaseAnswers } from '../database/health';
import { unavailable } from '../health';
import { logError } from '../log';
import { Problem } from '../problem';
import { noteOutage } from './outage';

/** What the caller may know of an error. An unexpected one goes to the log, not to them. */
export async function toProblem(error: unknown): Promise<Problem> {
  if (error instanceof Problem) return error;
  logError('A request failed', error);
  // An outage has more forms than we know, so after any other error we ask.
  if (isLostConnection(error) || isOverloaded(error) || !(await databaseAnswers()))
    return unavailable();
  return new Problem('internal_error', 'Something went wrong on our side. Try again.');
}

/** If the work fails because a store is down, a page's error gets the status 503. */
export function reportingOutage<Result>(work: Promise<Result>): Promise<Result> {
  return work.catch(async (error: unknown) => {
    unstable_rethrow(error);
    const problem = await toProblem(error);
    if (problem.status === 503) noteOutage(await headers());
    throw problem;
  });
}
