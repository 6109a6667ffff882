'use server';

import { refresh } from 'next/cache';
import { redirect } from 'next/navigation';
import { safeNextPath } from '@/lib/auth/next-path';
import { PATHS, withQuery } from '@/lib/auth/paths';
import { endOtherSessions, endSession, hasRecentProof } from '@/server/accounts/sessions';
import type { Caller } from '@/server/caller';
import { dismissNotice } from '@/server/credentials/notices';
import { userAction } from '@/server/http/action';

export const endOne = userAction(async (caller, { id = '' }) => {
  await confirmFirst(caller);
  await endSession(caller, id);
  refresh();
});

export const endOthers = userAction(async (caller) => {
  await confirmFirst(caller);
  await endOtherSessions(caller);
  refresh();
  return { done: 'Every other device is signed out.' };
});

export const dismiss = userAction(async (caller, { at = '', next }) => {
  await dismissNotice(caller, at);
  if (next !== undefined) redirect(safeNextPath(next));
  refresh();
});

/** For a page that was left open until its proof grew old. */
async function confirmFirst(caller: Caller): Promise<void> {
  if (!(await hasRecentProof(caller)))
    redirect(withQuery(`${PATHS.profile}/verify`, { next: PATHS.sessions }));
}
