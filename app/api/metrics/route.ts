import { answering, bearerToken } from '@/server/http/route';
import { scrape } from '@/server/runtime/scrape';

export const GET = answering('guarded', async ({ request }) => {
  const { text, contentType } = await scrape(bearerToken(request));
  return new Response(text, { headers: { 'content-type': contentType } });
});
