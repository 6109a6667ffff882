import type { Metadata } from 'next';
import { notFound } from 'next/navigation';
import { PATHS } from '@/lib/auth/paths';
import { flowNamed } from '@/server/flows/registry';
import { Flow } from '../../flow';
import { accountPage } from '../account-page';

export const metadata: Metadata = { title: 'Your account' };

export default accountPage<{ flow: string }>(
  async ({ params, query: { choice, next = PATHS.profile } }) => {
    if (!flowNamed(params.flow)?.permission) notFound();
    return (
      <div className="mx-auto grid max-w-100 grid-cols-1 gap-4">
        {await Flow({ name: params.flow, query: { choice, next }, hasWayOut: true })}
      </div>
    );
  },
);
