'use server';

import { redirect } from 'next/navigation';
import { tenantPath } from '@/lib/tenants';
import { userAction } from '@/server/http/action';
import { createTenant } from '@/server/tenants/create';

export const createWorkspace = userAction(async (caller, { name }) => {
  redirect(tenantPath((await createTenant(caller, { name })).slug));
});
