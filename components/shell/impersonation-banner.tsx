'use client';

import type { ReactNode } from 'react';
import { useEffect } from 'react';
import type { PublicUser } from '@/lib/auth/user';
import { userPath } from '@/lib/console/platform';
import type { FormAction } from '@/lib/forms';
import { formatMoment } from '@/lib/time';
import { ActionButton } from '../ui/action-button';

type Props = {
  user: PublicUser;
  operator: string;
  until: number;
  remainingMs: number;
  stop: FormAction;
};

export function ImpersonationBanner({
  user,
  operator,
  until,
  remainingMs,
  stop,
}: Props): ReactNode {
  useEffect(() => {
    // From then on, this page's buttons would act with the operator's own rights.
    const timer = setTimeout(() => window.location.assign(userPath(user.id)), remainingMs + 500);
    return () => clearTimeout(timer);
  }, [user.id, remainingMs]);
  return (
    <aside
      aria-label="Impersonation"
      data-banner
      className="sticky top-0 z-40 flex min-h-12 items-center justify-center gap-4 border-danger border-b bg-danger-wash px-4 py-1 text-danger"
    >
      <p className="wrap-anywhere min-w-0 md:truncate">
        {operator}, you are acting as <strong className="font-semibold">{user.name}</strong> until{' '}
        {formatMoment(until)}.
      </p>
      <ActionButton action={stop} hidden={{ id: user.id }} look="danger">
        Stop
      </ActionButton>
    </aside>
  );
}
