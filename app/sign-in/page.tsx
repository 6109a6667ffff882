import type { Metadata } from 'next';
import { redirect } from 'next/navigation';
import type { ReactNode } from 'react';
import { Standalone } from '@/components/shell/standalone';
import { safeNextPath } from '@/lib/auth/next-path';
import { demoEmail } from '@/server/accounts/demo';
import { cookieCaller } from '@/server/http/caller';
import { reportingOutage } from '@/server/http/failure';
import { firstOfEach } from '@/server/http/page';
import { settings } from '@/server/settings';
import { Flow } from '../flow';

export const metadata: Metadata = { title: 'Sign in' };

export default async function SignIn({ searchParams }: PageProps<'/sign-in'>): Promise<ReactNode> {
  const { next, link, again } = firstOfEach(await searchParams);
  if ((link ?? again) === undefined && (await cookieCaller())) redirect(safeNextPath(next));
  const demo = settings().mode === 'local' && (await reportingOutage(demoEmail()));

  return (
    <Standalone>
      <Flow name="login" query={{ next, link }} />
      {demo && (
        <p className="hidden text-balance text-center text-muted text-xs [main:has([name=identifier])_&]:block">
          Try {demo}. The demo’s password, and the mailbox that takes its messages, are in the
          terminal that started the app.
        </p>
      )}
    </Standalone>
  );
}
