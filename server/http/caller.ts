import 'server-only';
import { headers } from 'next/headers';
import { endOwnSession } from '../accounts/sessions';
import type { Caller } from '../caller';
import type { Client } from '../client';
import { credentials } from '../credentials';
import type { SessionCookie } from '../credentials/issue';
import { clearCookie, readCookie, writeCookie } from './cookies';
import { reportingOutage } from './failure';
import { readStamp } from './stamp';

const MAX_USER_AGENT_LENGTH = 512;

export async function currentClient(): Promise<Client> {
  const given = await headers();
  const userAgent = given.get('user-agent')?.slice(0, MAX_USER_AGENT_LENGTH) ?? null;
  return { address: readStamp(given).address, userAgent };
}

/** Null only when the store has said so. If it cannot say, this throws, and signs nobody out. */
export async function tokenCaller(
  kind: 'cookie' | 'access',
  token: string,
): Promise<Caller | null> {
  const validated = await reportingOutage(credentials().validate(kind, token));
  return validated && { ...validated, client: await currentClient() };
}

export async function cookieCaller(): Promise<Caller | null> {
  const token = await readCookie('session');
  return token ? tokenCaller('cookie', token) : null;
}

export function adoptSession({ token, expiresAt }: SessionCookie): Promise<void> {
  return writeCookie('session', token, expiresAt);
}

export async function signOutBrowser(): Promise<void> {
  const caller = await cookieCaller();
  if (caller) await reportingOutage(endOwnSession(caller));
  await clearCookie('session');
}
