import { z } from 'zod';
import { draft } from '@/server/api-schemas/drafts';
import { IDEMPOTENT } from '@/server/api-schemas/operation';
import { TAGS } from '@/server/api-schemas/tags';
import { saveDraft } from '@/server/console/save';
import { operation } from '@/server/http/operation';
import { tenantRoute } from '@/server/http/route';

export const POST = tenantRoute(
  operation(
    {
      tag: TAGS.workspace,
      summary: 'Save a draft',
      headers: IDEMPOTENT,
      body: draft,
      isCheckedByService: true,
      gives: z.object({ basis: z.string() }),
    },
    ({ actor, body }) => saveDraft(actor, body),
  ),
);
