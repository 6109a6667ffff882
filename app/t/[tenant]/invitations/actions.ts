'use server';

import { refresh } from 'next/cache';
import { ticked } from '@/lib/forms';
import { ROLE_FIELD } from '@/lib/tenants';
import { tenantAction } from '@/server/http/action';
import { cancelInvitation, inviteMember } from '@/server/tenants/invitations';

export const invite = tenantAction(async (actor, { email, delivery, ...boxes }) => {
  const roles = ticked(boxes, ROLE_FIELD);
  const made = await inviteMember(actor, { email, delivery, roles });
  refresh();
  return { email: made.email, link: made.link ?? '' };
});

export const cancel = tenantAction(async (actor, { id = '' }) => {
  await cancelInvitation(actor, id);
  refresh();
});
