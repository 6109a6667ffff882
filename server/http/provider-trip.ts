import 'server-only';
import { endingOf } from '@/lib/auth/endings';
import { safeNextPath } from '@/lib/auth/next-path';
import { PATHS, withQuery } from '@/lib/auth/paths';
import { requireOnAccount } from '../access/own-account';
import type { Caller } from '../caller';
import { sealFor } from '../crypto/seal';
import { hashToken } from '../crypto/tokens';
import { authorizationUrl, type Checks, exchange, reasonFor } from '../federation/exchange';
import type { Arrival } from '../federation/provider';
import { findProvider } from '../federation/providers';
import { flowNamed } from '../flows/registry';
import { startFlow, submitForm } from '../flows/runner';
import { logError } from '../log';
import { notFound, Problem } from '../problem';
import { countSubmission } from '../rate-limits/attempts';
import { cookieCaller, currentClient, finish, leaveFlows, senderOf } from './caller';
import { clearCookie, cookiesFor, readCookie, writeCookie } from './cookies';
import { toProblem } from './failure';
import { nameOf } from './flow-visit';

// A browser's way to a provider and back. What binds the two is kept in a cookie of the trip's own,
// so that two tabs can both be away.

/** With a `sessionId`, it is to link the identity to that session's account. */
type Trip = Checks & { providerId: string; next: string; sessionId?: string };

const LIFETIME_MS = 15 * 60 * 1000;

const MAX_TRIPS = 3;

/** Or the cookie would be too long for a browser to keep. */
const MAX_NEXT_LENGTH = 1000;

const trips = sealFor<Trip>('provider-trip');

/** Gives the address to go to. Call it only for a POST, or any site could begin a sign-in. */
export async function leaveFor(
  providerId: string,
  given: unknown,
  linking?: Caller,
): Promise<string> {
  if (linking) await requireOnAccount(linking, 'manageProviders');
  await countSubmission(await currentClient());
  const provider = await findProvider(providerId);
  if (!provider || (linking && provider.tenant)) throw notFound('provider');

  const { url, checks } = await authorizationUrl(provider).catch((error: unknown) => {
    const { title, advice } = endingOf(reported(providerId, error));
    throw new Problem('provider_failed', `${title}. ${advice}`);
  });
  const next = safeNextPath(given);
  const trip = {
    ...checks,
    providerId,
    next: next.length > MAX_NEXT_LENGTH ? '/' : next,
    sessionId: linking?.session.id,
  };
  for (const old of (await cookiesFor('trip')).slice(0, 1 - MAX_TRIPS)) await clearCookie(old);
  const expires = new Date(Date.now() + LIFETIME_MS);
  await writeCookie(cookieOf(checks.state), await trips.seal(trip, expires), expires);
  return url.href;
}

/** For the provider's callback. Gives the path to go to, which for a failure says what it was. */
export async function returnFrom(providerId: string, query: URLSearchParams): Promise<string> {
  const cookie = cookieOf(query.get('state') ?? '');
  const trip = await trips.open((await readCookie(cookie)) ?? '');
  await clearCookie(cookie);
  if (trip?.providerId !== providerId) return failed('provider-gone');

  try {
    await countSubmission(await currentClient());
    const provider = await findProvider(providerId);
    if (!provider) return failed('provider-gone', trip);
    const arrival = await exchange(provider, query, trip).catch((error: unknown) =>
      reported(providerId, error),
    );
    return typeof arrival === 'string' ? failed(arrival, trip) : await proceedWith(arrival, trip);
  } catch (error) {
    const { code } = await toProblem(error);
    return failed(code === 'too_many_attempts' ? 'too-many-attempts' : code, trip);
  }
}

async function proceedWith(arrival: Arrival, trip: Trip): Promise<string> {
  const [caller, { next, sessionId }] = [await cookieCaller(), trip];
  const flow = flowNamed(sessionId ? 'link-provider' : 'provider');
  if (!flow || (sessionId && sessionId !== caller?.session.id))
    return failed('provider-gone', trip);

  const sender = await senderOf(caller);
  const paused = await startFlow(flow, { next, isInAddress: true }, { ...sender, arrival });
  if ('reason' in paused) return failed(paused.reason, trip);
  const outcome = await submitForm(paused, {}, sender);
  const { reply } = outcome;
  if (reply.status === 'aborted') return failed(reply.reason, trip);
  if (reply.status === 'done') return finish(outcome);

  await leaveFlows([`flow-${flow.name}`]);
  await writeCookie(`flow-${flow.name}`, reply.token);
  const page = sessionId ? `${PATHS.profile}/${flow.name}` : PATHS.provider;
  return withQuery(page, { next, run: nameOf(paused.run) });
}

function reported(providerId: string, error: unknown): string {
  const reason = reasonFor(error);
  if (reason !== 'provider-declined') logError(`The provider ${providerId} failed`, error);
  return reason;
}

function failed(failure: string, trip?: Trip): string {
  return withQuery(PATHS.provider, { failure, next: trip?.next });
}

function cookieOf(state: string): `trip-${string}` {
  return `trip-${hashToken(state).slice(0, 12)}`;
}
