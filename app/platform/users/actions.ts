'use server';

import { refresh } from 'next/cache';
import { redirect } from 'next/navigation';
import { userPath } from '@/lib/console/platform';
import { unlockAccount } from '@/server/accounts/lockout';
import { userAction } from '@/server/http/action';
import { clearCookie, writeCookie } from '@/server/http/cookies';
import { startImpersonation, stopImpersonation } from '@/server/platform/impersonation';
import { setGlobalRole } from '@/server/platform/roles';
import {
  endUserSessions,
  forcePasswordReset,
  inboxOf,
  resetFactors,
  setUserStatus,
} from '@/server/platform/users';

export const changeUserStatus = userAction(async (caller, { id = '', status }) => {
  await setUserStatus(caller, id, status === 'active' ? 'active' : 'disabled');
  refresh();
});

export const unlockUser = userAction(async (caller, { id = '' }) => {
  await unlockAccount(caller, id);
  refresh();
});

export const forceReset = userAction(async (caller, { id = '', revoke }) => {
  const inbox = await inboxOf(caller, id);
  await forcePasswordReset(caller, id, { revoke: revoke === 'true' });
  refresh();
  return {
    done: inbox
      ? `Done. A mail to ${inbox} tells them.`
      : 'Done. No mail was sent, because nobody has confirmed their address. Tell them yourself.',
  };
});

export const resetMfa = userAction(async (caller, { id = '' }) => {
  await resetFactors(caller, id);
  refresh();
});

export const endSessions = userAction(async (caller, { id = '' }) => {
  await endUserSessions(caller, id);
  refresh();
  return { done: 'They are signed out.' };
});

export const changeGlobalRole = userAction(async (caller, { id = '', roleId = '', isHeld }) => {
  await setGlobalRole(caller, id, roleId, isHeld === 'true');
  refresh();
});

export const impersonate = userAction(async (caller, { id = '', reason, minutes }) => {
  const until = await startImpersonation(caller, id, { reason, minutes: Number(minutes) });
  await writeCookie('impersonation', '1', until);
  redirect('/');
});

export const stopImpersonating = userAction(
  async (caller, { id = '' }) => {
    await stopImpersonation(caller);
    await clearCookie('impersonation');
    redirect(userPath(id));
  },
  { isOpenToAnySession: true },
);
