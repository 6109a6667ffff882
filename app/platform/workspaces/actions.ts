'use server';

import { refresh } from 'next/cache';
import { redirect } from 'next/navigation';
import { PLATFORM } from '@/lib/console/platform';
import { userAction } from '@/server/http/action';
import { appointAdmin, deleteTenant, renameTenant } from '@/server/platform/tenants';

export const rename = userAction(async (caller, { slug = '', name }, seen) => {
  await renameTenant(caller, slug, { name }, seen);
  refresh();
  return { done: 'Renamed.' };
});

export const appoint = userAction(async (caller, { slug = '', email }) => {
  await appointAdmin(caller, slug, { email });
  refresh();
  return { done: `${email} is now an admin.` };
});

export const erase = userAction(async (caller, { slug = '', confirmation = '' }) => {
  await deleteTenant(caller, slug, confirmation);
  redirect(PLATFORM.tenants);
});
