import { z } from 'zod';
import { definition } from '@/server/api-schemas/drafts';
import { TAGS } from '@/server/api-schemas/tags';
import { openDefinition } from '@/server/console/history';
import { definitionKey } from '@/server/console/proposal';
import { operation } from '@/server/http/operation';
import { tenantRoute } from '@/server/http/route';

export const GET = tenantRoute(
  operation(
    {
      tag: TAGS.workspace,
      summary: 'A role or policy, with the basis for a change to it',
      query: definitionKey,
      gives: z.object({
        definition,
        basis: z.string(),
        origin: z.enum(['own', 'built-in', 'shared']),
      }),
    },
    ({ actor, query }) => openDefinition(actor, query.kind, query.id),
  ),
);
