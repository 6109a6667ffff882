import { afterAll, afterEach } from 'vitest';
import { authConfig } from '@/auth.config';
import { flows } from '@/server/flows/registry';
import { resumeFlow, showForm } from '@/server/flows/runner';
import { cookieName } from '@/server/http/cookie-names';
import { leaveFor } from '@/server/http/provider-trip';
import { newBrowser } from './flows';
import { CLIENT, startIssuer, visitIssuer } from './issuer';
import { callRoute, inRequest } from './routes';

/** For the whole file: one issuer, as the providers `trusted` and `untrusted`. */
export async function withIssuer() {
  const issuer = await startIssuer();
  const provider = { name: 'Example', issuer: issuer.url, ...CLIENT };
  authConfig.providers = [
    { ...provider, id: 'trusted', trustsEmail: true },
    { ...provider, id: 'untrusted' },
  ];
  afterEach(() => void Object.assign(issuer, { fault: undefined, tamper: undefined }));
  afterAll(issuer.stop);
  return issuer;
}

/** Goes to the provider, and gives the browser's cookies with the address that it would come back to. */
export async function depart(providerId, form, { browser = newBrowser(), isLinking, next } = {}) {
  const jar = new Map(browser.cookie ? [[cookieName('session'), browser.cookie]] : []);
  const caller = isLinking ? { ...(await browser.caller()), client: browser.client } : undefined;
  const url = new URL(await inRequest(jar, () => leaveFor(providerId, next, caller)));
  return { browser, jar, url, back: form && (await visitIssuer(url, form)) };
}

/** Gives the browser, and what the callback led to, in the form of a flow's reply. */
export async function comeBack({ browser, jar, back }) {
  const { pathname, search, searchParams } = new URL(
    (await callRoute(back, { jar })).headers.get('location'),
  );
  browser.cookie = jar.get(cookieName('session'));
  browser.token = jar.get(cookieName('flow-provider')) ?? jar.get(cookieName('flow-link-provider'));
  if (searchParams.has('failure'))
    return { browser, status: 'aborted', reason: searchParams.get('failure') };
  if (!browser.token) return { browser, status: 'done', redirect: pathname + search };
  const form = await showForm(await resumeFlow(flows(), browser.token), {
    client: browser.client,
    caller: await browser.caller(),
  });
  return { browser, status: 'pending', ...form };
}

export async function arrive(providerId, login, how) {
  return comeBack(await depart(providerId, { login }, how));
}
