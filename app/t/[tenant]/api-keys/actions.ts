'use server';

import { refresh } from 'next/cache';
import { PERMISSION_FIELD } from '@/lib/api-keys';
import { createApiKey, revokeApiKey } from '@/server/api-keys/keys';
import { tenantAction } from '@/server/http/action';

export const createKey = tenantAction(async (actor, { name, expiresInDays, ...boxes }) => {
  const permissions = Object.keys(boxes)
    .filter((field) => field.startsWith(PERMISSION_FIELD))
    .map((field) => field.slice(PERMISSION_FIELD.length));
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
