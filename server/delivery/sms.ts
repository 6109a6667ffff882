import type { Service } from '../settings/parse';
import { type Message, Undeliverable } from './message';

const TIMEOUT_MS = 10_000;

/** Speaks Twilio's "create a Message". `url` is that resource, with the credentials in it. */
export async function sendSms({ url, from }: Service, { to, text }: Message): Promise<void> {
  const credentials = [url.username, url.password].map(decodeURIComponent).join(':');
  const sender = /^MG[\da-f]{32}$/i.test(from) ? 'MessagingServiceSid' : 'From';
  const response = await fetch(url.origin + url.pathname + url.search, {
    method: 'POST',
    headers: { authorization: `Basic ${Buffer.from(credentials).toString('base64')}` },
    body: new URLSearchParams({ To: to, [sender]: from, Body: text }),
    redirect: 'error',
    signal: AbortSignal.timeout(TIMEOUT_MS),
  });
  const body = await response.json().catch(() => null);
  if (response.ok) return;

  // Its own message may repeat the number.
  const cause = `The SMS service answered ${response.status}, with the code ${Number(body?.code)}.`;
  throw response.status === 400 ? new Undeliverable(cause) : new Error(cause);
}
