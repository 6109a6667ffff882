import 'server-only';
import { headers } from 'next/headers';
import type { Client } from '../client';
import type { SessionCookie } from '../credentials/issue';
import { endSession } from '../credentials/revoke';
import { type Caller, validateToken } from '../credentials/validate';
import { clearCookie, readCookie, writeCookie } from './cookies';
import { readStamp } from './stamp';

const MAX_USER_AGENT_LENGTH = 512;

export async function currentClient(): Promise<Client> {
  const given = await headers();
  const userAgent = given.get('user-agent')?.slice(0, MAX_USER_AGENT_LENGTH) ?? null;
  return { address: readStamp(given).address, userAgent };
}

export async function cookieCaller(): Promise<Caller | null> {
  const token = await readCookie('session');
  return token ? validateToken('cookie', token, await currentClient()) : null;
}

/** Hands the browser its new session, and ends the one that it had. */
export async function adoptSession({ token, expiresAt }: SessionCookie): Promise<void> {
  const previous = await cookieCaller();
  if (previous) await endSession(previous, 'replaced');
  await writeCookie('session', token, expiresAt);
}

export async function signOutBrowser(): Promise<void> {
  const caller = await cookieCaller();
  if (caller) await endSession(caller, 'sign-out');
  await clearCookie('session');
}
