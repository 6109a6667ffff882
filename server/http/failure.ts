import { headers } from 'next/headers';
import { RATE_LIMITED } from '@/lib/failures';
import { isLostConnection, isOverloaded } from '../database/faults';
import { databaseAnswers } from '../database/health';
import { logError } from '../log';
import { Problem, unavailable } from '../problem';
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

/** `redirect()` and its like work by throwing, and Next must get what they throw. */
export async function rethrowNavigation(error: unknown): Promise<void> {
  if (error instanceof Problem) return;
  // Only Next's bundler can load this on a server, and scripts import route files too.
  const { unstable_rethrow } = await import('next/navigation');
  unstable_rethrow(error);
}

/** If the work fails because a store is down or a rate limit is reached, a page gets that status. */
export function reportingOutage<Result>(work: Promise<Result>): Promise<Result> {
  return work.catch(async (error: unknown) => {
    await rethrowNavigation(error);
    const problem = await toProblem(error);
    if (problem.status === 503) noteOutage(await headers());
    if (problem.code !== 'too_many_requests') throw problem;
    noteOutage(await headers(), problem);
    // All that Next tells the error page of an error is its digest.
    throw Object.assign(problem, { digest: RATE_LIMITED + problem.message });
  });
}
