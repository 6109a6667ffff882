import { z } from 'zod';
import { profile } from '@/server/api-schemas/answers';
import { TAGS } from '@/server/api-schemas/tags';
import { operation } from '@/server/http/operation';
import { userRoute } from '@/server/http/route';
import { exportAccount } from '@/server/self-service/export';

export const GET = userRoute(
  operation(
    {
      tag: TAGS.account,
      summary: 'All that is kept about the caller',
      gives: z.looseObject({ profile }),
    },
    async ({ caller }) => {
      const headers = {
        'content-type': 'application/json',
        'content-disposition': 'attachment; filename="my-data.json"',
      };
      return new Response(JSON.stringify(await exportAccount(caller), null, 2), { headers });
    },
  ),
);
