import type { Metadata } from 'next';
import { redirect } from 'next/navigation';
import type { ReactNode } from 'react';
import { Standalone } from '@/components/shell/standalone';
import { safeNextPath } from '@/lib/auth/next-path';
import { cookieCaller } from '@/server/http/caller';
import { firstOfEach } from '@/server/http/page';
import { Flow } from '../flow';

export const metadata: Metadata = { title: 'Create your account' };

export default async function SignUp({ searchParams }: PageProps<'/sign-up'>): Promise<ReactNode> {
  const { next } = firstOfEach(await searchParams);
  if (await cookieCaller()) redirect(safeNextPath(next));
  return (
    <Standalone>
      <Flow name="signup" query={{ next }} />
    </Standalone>
  );
}
