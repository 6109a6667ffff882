'use server';

import { refresh } from 'next/cache';
import { redirect } from 'next/navigation';
import { tenantPath } from '@/lib/tenants';
import { deleteTestCase, saveTestCase } from '@/server/console/test-cases';
import { tenantAction } from '@/server/http/action';

export const saveTest = tenantAction(
  async (actor, { member, action, resource, record, at, address, isAllowed }) => {
    await saveTestCase(actor, {
      member,
      action,
      resource,
      record,
      at,
      address,
      isAllowed: isAllowed === 'true',
    });
    redirect(tenantPath(actor.tenant.slug, 'access', 'tests'));
  },
);

export const deleteTest = tenantAction(async (actor, { id = '' }) => {
  await deleteTestCase(actor, id);
  refresh();
});
