'use server';

import { refresh } from 'next/cache';
import { answerConsent } from '@/server/accounts/consents';
import { forgetDevice } from '@/server/accounts/devices';
import { updateProfile } from '@/server/accounts/profile';
import { userAction } from '@/server/http/action';

export const saveProfile = userAction(async (caller, { name, username }) => {
  await updateProfile(caller, { name, username });
  refresh();
  return { done: 'Saved.' };
});

export const forget = userAction(async (caller, { id = '' }) => {
  await forgetDevice(caller, id);
  refresh();
});

export const answer = userAction(async (caller, { id = '', isAccepted }) => {
  await answerConsent(caller, id, isAccepted === 'true');
  refresh();
});
