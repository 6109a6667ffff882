import type { Metadata } from 'next';
import { redirect } from 'next/navigation';
import type { ReactNode } from 'react';
import { FlowCard } from '@/components/auth/flow-card';
import { Standalone } from '@/components/shell/standalone';
import { safeNextPath } from '@/lib/auth/next-path';
import { holdsDemo } from '@/server/accounts/demo';
import { login } from '@/server/flows/login';
import { cookieCaller } from '@/server/http/caller';
import { reportingOutage } from '@/server/http/failure';
import { currentForm } from '@/server/http/flow-page';
import { settings } from '@/server/settings';
import { submitLogin } from './actions';

export const metadata: Metadata = { title: 'Sign in' };

export default async function SignIn({ searchParams }: PageProps<'/sign-in'>): Promise<ReactNode> {
  const next = safeNextPath((await searchParams).next);
  if (await cookieCaller()) redirect(next);

  return (
    <Standalone>
      <FlowCard
        action={submitLogin}
        initial={await reportingOutage(currentForm(login))}
        hidden={{ next }}
      />
      {settings().mode === 'local' && (await reportingOutage(holdsDemo())) && (
        <p className="text-balance text-center text-muted text-xs">
          Try admin@acme.test. The other demo accounts and their password are in the terminal that
          started the app.
        </p>
      )}
    </Standalone>
  );
}
