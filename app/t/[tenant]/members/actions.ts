'use server';

import { refresh } from 'next/cache';
import { tenantAction } from '@/server/http/action';
import { assignRole, revokeRole } from '@/server/tenants/assignments';

/** The button that was pressed names the change, and its value the role. */
export const changeRole = tenantAction(async (actor, { userId = '', assign, revoke = '' }) => {
  await (assign ? assignRole(actor, userId, assign) : revokeRole(actor, userId, revoke));
  refresh();
});
