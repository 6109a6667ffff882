import { z } from 'zod';
import { issue } from '@/server/api-schemas/definitions';
import { draft } from '@/server/api-schemas/drafts';
import { TAGS } from '@/server/api-schemas/tags';
import { checkDraft } from '@/server/console/proposal';
import { operation } from '@/server/http/operation';
import { tenantRoute } from '@/server/http/route';

export const POST = tenantRoute(
  operation(
    {
      tag: TAGS.workspace,
      summary: 'Validate a draft',
      body: draft,
      isCheckedByService: true,
      gives: z.object({ issues: z.array(issue) }),
    },
    ({ actor, body }) => checkDraft(actor, body),
  ),
);
