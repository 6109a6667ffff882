'use server';

import { refresh } from 'next/cache';
import { redirect } from 'next/navigation';
import { safeNextPath } from '@/lib/auth/next-path';
import { dismissNotice } from '@/server/accounts/notices';
import { endOtherSessions, endSession } from '@/server/accounts/sessions';
import { userAction } from '@/server/http/action';

export const endOne = userAction(async (caller, { id = '' }) => {
  await endSession(caller, id);
  refresh();
});

export const endOthers = userAction(async (caller) => {
  await endOtherSessions(caller);
  refresh();
  return { done: 'Every other device is signed out.' };
});

export const dismiss = userAction(async (caller, { at = '', next }) => {
  await dismissNotice(caller, at);
  if (next !== undefined) redirect(safeNextPath(next));
  refresh();
});
