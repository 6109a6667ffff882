import type { ReactNode } from 'react';
import { NewsBanner } from '@/components/shell/news-banner';
import { cookieName } from '@/server/http/cookie-names';
import { readNews } from '@/server/http/news';

/** Says what a flow has just done, on whichever page it led to. */
export async function FlowNews(): Promise<ReactNode> {
  const news = await readNews();
  return news && <NewsBanner key={news.id} message={news.message} cookie={cookieName('news')} />;
}
