import { z } from 'zod';
import { draft } from '@/server/api-schemas/drafts';
import { TAGS } from '@/server/api-schemas/tags';
import { circumstances } from '@/server/console/environment';
import { preparePreview } from '@/server/console/preview/preview';
import { operation } from '@/server/http/operation';
import { tenantRoute } from '@/server/http/route';
import { previewResponse } from '@/server/http/streams';

export const POST = tenantRoute(
  operation(
    {
      tag: TAGS.workspace,
      summary: 'Who would gain or lose what',
      query: z.object(circumstances),
      body: draft,
      isCheckedByService: true,
      gives: 'application/x-ndjson',
    },
    async ({ actor, body, query }) => previewResponse(await preparePreview(actor, body, query)),
  ),
);
