import { z } from 'zod';
import { TAGS } from '@/server/api-schemas/tags';
import { checkHealth } from '@/server/health';
import { operation } from '@/server/http/operation';
import { publicRoute } from '@/server/http/route';

export const GET = publicRoute(
  operation(
    {
      tag: TAGS.service,
      summary: 'Whether the database answers',
      gives: z.object({ status: z.enum(['ok', 'degraded']) }),
    },
    async () => ({ status: await checkHealth() }),
  ),
);
