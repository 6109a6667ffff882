'use server';

import { refresh } from 'next/cache';
import { redirect } from 'next/navigation';
import { PATHS } from '@/lib/auth/paths';
import { answerConsent } from '@/server/accounts/consents';
import { forgetDevice } from '@/server/accounts/devices';
import { userAction } from '@/server/http/action';
import { leaveFor } from '@/server/http/provider-trip';
import { disconnectApp, withdrawScope } from '@/server/oauth/connected';
import { updateProfile } from '@/server/self-service/profile';

export const saveProfile = userAction(async (caller, { name, username }, seen) => {
  await updateProfile(caller, { name, username }, seen);
  refresh();
  return { done: 'Saved.' };
});

export const forget = userAction(async (caller, { id = '' }) => {
  await forgetDevice(caller, id);
  refresh();
});

export const answer = userAction(async (caller, { id = '', isAccepted }, seen) => {
  await answerConsent(caller, id, isAccepted === 'true', seen);
  refresh();
});

export const linkProvider = userAction(async (caller, { id = '' }) => {
  redirect(await leaveFor(id, PATHS.security, caller));
});

export const disconnect = userAction(async (caller, { id = '' }) => {
  await disconnectApp(caller, id);
  refresh();
});

export const withdraw = userAction(async (caller, { id = '', scope = '' }) => {
  await withdrawScope(caller, id, scope);
  refresh();
});
