import 'server-only';
import { headers } from 'next/headers';
import type { DeviceTokens, Transport } from '@/lib/auth/flow';
import { PATHS } from '@/lib/auth/paths';
import { DAY_MS } from '@/lib/time';
import { endOwnSession } from '../accounts/sessions';
import { type Caller, requireInPerson } from '../caller';
import type { Client } from '../client';
import { credentials } from '../credentials';
import type { Sender } from '../flows/define';
import type { FlowOutcome } from '../flows/runner';
import { endRuns } from '../flows/runs';
import { logError } from '../log';
import { asImpersonated, stopImpersonation } from '../platform/impersonation';
import type { Purpose } from './cookie-names';
import { clearCookie, cookiesFor, readCookie, writeCookie } from './cookies';
import { reportingOutage } from './failure';
import { leaveNews } from './news';
import { readStamp } from './stamp';

const MAX_USER_AGENT_LENGTH = 512;
const MAX_PATH_LENGTH = 300;

/** The longest that browsers allow. The device's row decides how long it counts. */
const DEVICE_COOKIE_MS = 400 * DAY_MS;

export async function currentClient(): Promise<Client> {
  const given = await headers();
  const userAgent = given.get('user-agent')?.slice(0, MAX_USER_AGENT_LENGTH) ?? null;
  const { address, place, path } = readStamp(given);
  return { address, userAgent, place, path: path?.split('?', 1)[0]?.slice(0, MAX_PATH_LENGTH) };
}

/** Null only when the store has said so. If it cannot say, this throws, and signs nobody out. */
export async function tokenCaller(
  kind: 'cookie' | 'access',
  token: string,
): Promise<Caller | null> {
  const validated = await reportingOutage(credentials().validate(kind, token));
  const isStillValid = async (): Promise<boolean> =>
    (await credentials().validate(kind, token)) !== null;
  return validated && { ...validated, client: await currentClient(), isStillValid };
}

export async function cookieCaller(): Promise<Caller | null> {
  const token = await readCookie('session');
  const caller = token ? await tokenCaller('cookie', token) : null;
  // The cookie opens nothing. It only saves every other request the query.
  const mayImpersonate = caller && (await readCookie('impersonation'));
  return mayImpersonate ? reportingOutage(asImpersonated(caller)) : caller;
}

export async function senderOf(
  caller: Caller | null,
  callerTransport: Transport = 'cookie',
): Promise<Sender> {
  if (caller) requireInPerson(caller);
  return {
    client: await currentClient(),
    caller: caller ?? undefined,
    callerTransport,
    devices: await deviceCookies(),
  };
}

export async function deviceCookies(): Promise<DeviceTokens> {
  return { seen: await readCookie('device-seen'), trusted: await readCookie('device-trusted') };
}

export async function adoptCookies({ cookie, deviceCookies: devices }: FlowOutcome): Promise<void> {
  if (cookie) {
    await writeCookie('session', cookie.token, cookie.expiresAt);
    await leaveAllFlows();
  }
  for (const kind of ['seen', 'trusted'] as const) {
    const token = devices?.[kind];
    if (token) await writeCookie(`device-${kind}`, token, new Date(Date.now() + DEVICE_COOKIE_MS));
  }
}

/** For a browser whose flow is done. Gives the path to go to. */
export async function finish(outcome: FlowOutcome): Promise<string> {
  await adoptCookies(outcome);
  if (outcome.news) await leaveNews(outcome.news);
  const { redirect: next = '/', notice } = outcome.reply.status === 'done' ? outcome.reply : {};
  // The sessions page explains a notice, and leads on from there.
  return notice ? `${PATHS.sessions}?${new URLSearchParams({ next })}` : next;
}

export async function signOutBrowser(): Promise<void> {
  const caller = await cookieCaller();
  if (caller) await reportingOutage(signOut(caller));
  await forgetCaller();
}

/** For a browser whose session has ended. Whoever uses it next finds nothing to go on with. */
export async function forgetCaller(): Promise<void> {
  for (const cookie of ['session', 'impersonation', ...(await cookiesFor('trip'))] as const)
    await clearCookie(cookie);
  await leaveAllFlows();
}

/** An open flow may hold the proofs of whoever was here before, so none outlives a change of caller. */
async function leaveAllFlows(): Promise<void> {
  await clearCookie('news');
  await leaveFlows(await cookiesFor('flow'));
}

/** Ends the runs that these cookies hold, so that no copy of one goes on with them. */
export async function leaveFlows(cookies: readonly Purpose[]): Promise<void> {
  const tokens = (await Promise.all(cookies.map(readCookie))).flatMap((token) => token || []);
  for (const cookie of cookies) await clearCookie(cookie);
  // What led here has happened, and the browser is rid of the tokens either way.
  if (tokens.length > 0)
    await endRuns(tokens).catch((error: unknown) => logError('Open flows were not ended', error));
}

/** An operator who acts as someone signs out as themselves. */
export async function signOut(caller: Caller): Promise<void> {
  const { impersonator, ...own } = caller;
  if (impersonator) await stopImpersonation(caller);
  await endOwnSession({ ...own, user: impersonator ?? own.user });
}
