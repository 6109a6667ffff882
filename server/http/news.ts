import 'server-only';
import { NEWS, type News } from '@/lib/auth/news';
import { own } from '@/lib/collections';
import { readCookie, writeCookie } from './cookies';

/** Only a page's script can delete the cookie, so it lasts no longer than a redirect may take. */
const LIFETIME_MS = 15_000;

export async function leaveNews(news: News): Promise<void> {
  await writeCookie('news', `${news}.${Date.now()}`, new Date(Date.now() + LIFETIME_MS));
}

/** `id` tells two of the same kind apart. */
export async function readNews(): Promise<{ id: string; message: string } | undefined> {
  const id = (await readCookie('news')) ?? '';
  const message = own<string>(NEWS, id.split('.', 1)[0] ?? '');
  return message ? { id, message } : undefined;
}
