import { TAGS } from '@/server/api-schemas/tags';
import { operation } from '@/server/http/operation';
import { answering, bearerToken } from '@/server/http/route';
import { scrape } from '@/server/runtime/scrape';

export const GET = answering(
  'guarded',
  operation(
    {
      tag: TAGS.service,
      summary: 'Metrics for Prometheus',
      callers: 'monitor',
      gives: 'text/plain',
    },
    async ({ request }) => {
      const { text, contentType } = await scrape(bearerToken(request));
      return new Response(text, { headers: { 'content-type': contentType } });
    },
  ),
);
