import { z } from 'zod';
import { pageQuery } from '@/lib/paging';
import { createApiKey, keyRequest, listApiKeys } from '@/server/api-keys/keys';
import { apiKey, pageOf } from '@/server/api-schemas/answers';
import { IDEMPOTENT } from '@/server/api-schemas/operation';
import { TAGS } from '@/server/api-schemas/tags';
import { operation } from '@/server/http/operation';
import { tenantRoute } from '@/server/http/route';

export const GET = tenantRoute(
  operation(
    {
      tag: TAGS.workspace,
      summary: 'API keys',
      callers: 'user',
      query: pageQuery,
      isCheckedByService: true,
      gives: pageOf(apiKey),
    },
    ({ actor, query }) => listApiKeys(actor, query),
  ),
);

export const POST = tenantRoute(
  operation(
    {
      tag: TAGS.workspace,
      summary: 'Make an API key',
      callers: 'user',
      headers: IDEMPOTENT,
      body: keyRequest,
      isCheckedByService: true,
      gives: apiKey.extend({ secret: z.string() }),
      status: 201,
    },
    ({ actor, body }) => createApiKey(actor, body),
  ),
);
