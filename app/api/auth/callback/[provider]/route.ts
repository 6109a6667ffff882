import { z } from 'zod';
import { TAGS } from '@/server/api-schemas/tags';
import { operation } from '@/server/http/operation';
import { returnFrom } from '@/server/http/provider-trip';
import { publicRoute, seeOther } from '@/server/http/route';

export const GET = publicRoute<{ provider: string }>(
  operation(
    {
      tag: TAGS.signIn,
      summary: 'Where an identity provider sends the browser back to',
      query: z.object({
        state: z.string(),
        code: z.string().optional(),
        error: z.string().optional(),
      }),
      isCheckedByService: true,
      status: 303,
    },
    async ({ request, params }) =>
      seeOther(await returnFrom(params.provider, new URL(request.url).searchParams)),
  ),
);
