import { z } from 'zod';
import { IDEMPOTENT } from '@/server/api-schemas/operation';
import { TAGS } from '@/server/api-schemas/tags';
import { operation } from '@/server/http/operation';
import { userRoute } from '@/server/http/route';
import { createTenant, tenantRequest } from '@/server/tenants/create';

export const POST = userRoute(
  operation(
    {
      tag: TAGS.account,
      summary: 'Create a workspace',
      headers: IDEMPOTENT,
      body: tenantRequest,
      isCheckedByService: true,
      gives: z.object({ slug: z.string(), name: z.string() }),
      status: 201,
    },
    ({ caller, body }) => createTenant(caller, body),
  ),
);
