import { type Found, SEARCH_PAGE } from '@/lib/authzen';
import { inKeyOrder } from '@/lib/collections';
import { sealFor } from '../crypto/seal';
import { hashToken } from '../crypto/tokens';
import { giveWay } from '../give-way';
import { invalid } from '../problem';
import { type DecisionPoint, QUESTIONS_AT_ONCE, type Question } from './decision-point';

type Candidate<Result> = { key: string; question: Question; result: Result };

/** Gives up to `take` that come after the key, in the order of their keys. */
type Candidates<Result> = (after: string, take: number) => Promise<Candidate<Result>[]>;

type Search = { page?: { token?: string; limit?: number } };

type Position = { after: string; limit: number; search: string };

/** A page ends after looking at about this many, so it may be short and still have a next. */
const MAX_EXAMINED = 5000;

const positions = sealFor<Position>('search-page');

/** One page of the candidates that an evaluation allows, so that the two never disagree. */
export async function scan<Result>(
  point: DecisionPoint,
  request: Search,
  candidates: Candidates<Result>,
): Promise<Found<Result>> {
  const { limit, search, after: start } = await positionOf(point, request);
  const results: Result[] = [];
  let after = start;
  const page = async (hasNext: boolean): Promise<Found<Result>> => {
    // Pages of none would never end.
    const position = { after, limit: limit || SEARCH_PAGE.default, search };
    const next = hasNext ? await positions.seal(position) : '';
    return { page: { next_token: next, count: results.length }, results };
  };

  for (let [examined, take] = [0, limit + 1]; examined < MAX_EXAMINED; examined += take) {
    take = Math.min(examined > 0 ? 4 * take : take, QUESTIONS_AT_ONCE + 1);
    if (examined > 0) await giveWay();
    const batch = await candidates(after, take);
    const verdicts = await point.decide(batch.map(({ question }) => question));
    // An empty list would say that nobody may.
    const fault = verdicts.find(({ context }) => context?.error.status === 400)?.context?.error;
    if (fault) throw invalid('resource.properties', fault.message);
    for (const [index, { key, result }] of batch.entries()) {
      if (verdicts[index]?.decision) {
        if (results.length === limit) return page(true);
        results.push(result);
      }
      after = key;
    }
    if (batch.length < take) return page(false);
  }
  return page(true);
}

async function positionOf(
  { tenant }: DecisionPoint,
  { page: { token, limit } = {}, ...asked }: Search,
): Promise<Position> {
  // Some languages write a map's keys in another order each time.
  const search = hashToken(JSON.stringify([tenant.id, asked], inKeyOrder));
  const position = token
    ? await positions.open(token)
    : { after: '', limit: SEARCH_PAGE.default, search };
  if (position?.search !== search)
    throw invalid('page.token', 'page.token must be the next_token of this same search.');
  return { ...position, limit: Math.min(limit ?? position.limit, SEARCH_PAGE.max) };
}
