'use server';

import { refresh } from 'next/cache';
import { redirect } from 'next/navigation';
import { attributesFrom } from '@/lib/console/attributes';
import { tenantPath } from '@/lib/tenants';
import { tenantAction } from '@/server/http/action';
import { assignRole, revokeRole } from '@/server/tenants/assignments';
import { createLocation } from '@/server/tenants/locations';
import { memberAttributes } from '@/server/tenants/members';
import {
  removeMember,
  setExternalId,
  setMemberAttributes,
  setMemberStatus,
} from '@/server/tenants/membership';

/** The button that was pressed names the change, and its value the role. */
export const changeRole = tenantAction(
  async (actor, { userId = '', assign, revoke = '', location, endsAt }, seen) => {
    await (assign === undefined
      ? revokeRole(actor, userId, revoke, { location }, seen)
      : assignRole(actor, userId, assign, { location, endsAt }, seen));
    refresh();
  },
);

export const saveAttributes = tenantAction(async (actor, { userId = '', ...fields }, seen) => {
  await setMemberAttributes(
    actor,
    userId,
    attributesFrom(await memberAttributes(actor), fields),
    seen,
  );
  refresh();
  return { done: 'Saved.' };
});

export const saveExternalId = tenantAction(async (actor, { userId = '', externalId }, seen) => {
  await setExternalId(actor, userId, { externalId }, seen);
  refresh();
  return { done: 'Saved.' };
});

export const changeStatus = tenantAction(async (actor, { userId = '', status }) => {
  await setMemberStatus(actor, userId, status === 'active' ? 'active' : 'suspended');
  refresh();
});

export const remove = tenantAction(async (actor, { userId = '' }, seen) => {
  await removeMember(actor, userId, seen);
  redirect(userId === actor.user.id ? '/' : tenantPath(actor.tenant.slug, 'members'));
});

export const addLocation = tenantAction(async (actor, { name }) => {
  const made = await createLocation(actor, { name });
  return { done: `${made.name} is added. You can now give a role there.` };
});
