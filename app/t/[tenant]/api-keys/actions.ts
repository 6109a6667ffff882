'use server';

import { refresh } from 'next/cache';
import { PERMISSION_FIELD } from '@/lib/api-keys';
import { ticked } from '@/lib/forms';
import { createApiKey, revokeApiKey } from '@/server/api-keys/keys';
import { tenantAction } from '@/server/http/action';

export const createKey = tenantAction(async (actor, { name, expiresInDays, ...boxes }) => {
  const permissions = ticked(boxes, PERMISSION_FIELD);
  const key = await createApiKey(actor, {
    name,
    permissions,
    expiresInDays: Number(expiresInDays),
  });
  return { name: key.name, secret: key.secret };
});

export const revokeKey = tenantAction(async (actor, { id = '' }) => {
  await revokeApiKey(actor, id);
  refresh();
});
