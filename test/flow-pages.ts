import { renderToStaticMarkup } from 'react-dom/server';
import { safeNextPath } from '@/lib/auth/next-path';
import { PATHS } from '@/lib/auth/paths';
import { credentials } from '@/server/credentials';
import { signOutBrowser } from '@/server/http/caller';
import { cookieName } from '@/server/http/cookie-names';
import { openPage, submitPage } from '@/server/http/flow-page';
import { readNews } from '@/server/http/news';
import { stampRequest } from '@/server/http/stamp';
import { newClient, PASSWORD } from './factories';
import { inRequest } from './routes';

const FLOWS = {
  [PATHS.signIn]: 'login',
  [PATHS.signUp]: 'signup',
  [PATHS.recover]: 'recovery',
  [PATHS.invite]: 'invite',
  [PATHS.provider]: 'provider',
};

/** A page as the server renders it for a browser with these cookies. */
export function htmlOf(page, jar, params = {}) {
  return inRequest(jar, async () => renderToStaticMarkup(await page({ params, searchParams: {} })));
}

/**
 * A tab that shows the flows' pages, as their server action sees it. Tabs of one browser share a
 * `jar`.
 */
export function newTab(jar = new Map()) {
  const socket = { remoteAddress: newClient().address };

  function request(work, cookies = jar) {
    const headers = {};
    stampRequest({ headers, socket, url: tab.url });
    return inRequest(cookies, work, new Request('http://localhost/', { headers }));
  }

  /** Gives the next form, or the address that the action redirects to. */
  function post(fields, cookies) {
    const { step, isFresh, ticket } = tab.form;
    const form = new FormData();
    const all = { ...tab.hidden, ...ticket, step, isFresh: isFresh || undefined, ...fields };
    for (const [name, value] of Object.entries(all)) if (value !== undefined) form.set(name, value);
    return request(() => submitPage(form), cookies).catch((error) => {
      if (!error.digest?.startsWith('NEXT_REDIRECT')) throw error;
      return error.digest.split(';')[2];
    });
  }

  const tab = {
    jar,
    /** Gives the form, or undefined on a page that has no flow. */
    async open(url) {
      const { pathname, searchParams } = new URL(url, 'http://localhost');
      const { next, link, choice } = Object.fromEntries(searchParams);
      const flow = FLOWS[pathname] ?? /^\/account\/(\w+-\w+|verify)$/.exec(pathname)?.[1];
      Object.assign(tab, { url, hidden: { flow, link, choice, next: safeNextPath(next) } });
      tab.form = flow && (await request(() => openPage(flow, tab.hidden)));
      return tab.form;
    },
    reload: () => tab.open(tab.url),
    async send(fields = {}) {
      const answer = await post(fields);
      if (typeof answer === 'string') return tab.open(answer);
      tab.form = answer.isUnchanged ? { ...tab.form, message: answer.message } : answer;
      return tab.form;
    },
    /** The server does its work, and the page never hears. The cookies may arrive all the same. */
    lose: (fields = {}, { keepsCookies = false } = {}) =>
      post(fields, keepsCookies ? jar : new Map(jar)),
    async signIn({ email }, password = PASSWORD) {
      await tab.open(PATHS.signIn);
      return tab.send({ identifier: email, password });
    },
    signOut: () => request(signOutBrowser),
    user: async () =>
      (await credentials().validate('cookie', jar.get(cookieName('session')) ?? ''))?.user,
    news: async () => (await request(readNews))?.message,
  };
  return tab;
}
