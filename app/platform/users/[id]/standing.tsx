import type { ReactNode } from 'react';
import { ActionButton } from '@/components/ui/action-button';
import { CardList } from '@/components/ui/card';
import { ConfirmAction } from '@/components/ui/confirm-action';
import { Setting } from '@/components/ui/setting';
import { METHOD_NAMES } from '@/lib/auth/factors';
import type { UserDetails } from '@/lib/console/platform';
import type { Fields, FormAction } from '@/lib/forms';
import { allOf, counted } from '@/lib/text';
import { changeUserStatus, endSessions, forceReset, resetMfa, unlockUser } from '../actions';

const PASSWORD_STATES = {
  set: 'Set.',
  'to-change': 'Must be replaced at the next sign-in.',
  none: 'None. They can set one by a recovery.',
};

/** How an account stands, and what an operator can do about each part. */
export function Standing({
  user: { id, name, status, isLocked, lockedUntil, password, factors, sessions },
}: {
  user: UserDetails;
}): ReactNode {
  const confirming = (
    action: FormAction,
    label: string,
    consequence: string,
    more: Fields = {},
  ): ReactNode => (
    <ConfirmAction
      action={action}
      hidden={{ id, ...more }}
      question={`${label}?`}
      consequence={consequence}
      confirmLabel={`Yes, ${label.toLowerCase()}`}
    >
      {label}
    </ConfirmAction>
  );
  return (
    <CardList label="Account">
      <Setting
        name="Status"
        actions={
          status === 'active' ? (
            confirming(
              changeUserStatus,
              'Disable',
              `${name} is signed out, and neither they nor their API keys get in until you enable them.`,
            )
          ) : (
            <ActionButton action={changeUserStatus} hidden={{ id, status: 'active' }}>
              Enable
            </ActionButton>
          )
        }
      >
        {status === 'active' ? 'Active.' : 'Disabled.'}
      </Setting>
      <Setting
        name="Lock"
        actions={
          <ActionButton action={unlockUser} hidden={{ id }}>
            Unlock
          </ActionButton>
        }
      >
        {isLocked ? describeLock(lockedUntil) : 'No lock is set.'}
      </Setting>
      <Setting
        name="Password"
        actions={
          <>
            {confirming(
              forceReset,
              'Force a reset',
              `${name} is signed out, and must choose a new password when they next sign in.`,
            )}
            {password !== 'none' &&
              confirming(
                forceReset,
                'Revoke',
                `For a password that someone else may know. It stops working, as do all API keys, linked providers and connected apps, and ${name} gets back in by a recovery. Second factors and passkeys stay, so reset those too if one may not be theirs.`,
                { revoke: 'true' },
              )}
          </>
        }
      >
        {PASSWORD_STATES[password]}
      </Setting>
      <Setting
        name="Two-step verification"
        actions={
          factors.length > 0 &&
          confirming(
            resetMfa,
            'Reset factors',
            `All factors and backup codes of ${name} go, and they are signed out. Be sure of who is asking.`,
          )
        }
      >
        {factors.length > 0 ? `${allOf(factors.map((kind) => METHOD_NAMES[kind]))}.` : 'None.'}
      </Setting>
      <Setting
        name="Sessions"
        actions={confirming(endSessions, 'End sessions', `${name} is signed out everywhere.`)}
      >
        {sessions === null
          ? 'The session store keeps no list.'
          : `${counted(sessions, 'session')}.`}
      </Setting>
    </CardList>
  );
}

function describeLock(until: number | undefined): string {
  const locked = 'Locked after too many wrong attempts.';
  if (until === undefined) return locked;
  const minutes = counted(Math.max(1, Math.ceil((until - Date.now()) / 60_000)), 'minute');
  return `${locked} It ends by itself in ${minutes}, or with a password reset.`;
}
