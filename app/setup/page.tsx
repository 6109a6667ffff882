import { Unlink } from 'lucide-react';
import type { Metadata } from 'next';
import type { ReactNode } from 'react';
import { FlowCard } from '@/components/auth/flow-card';
import { Standalone } from '@/components/shell/standalone';
import { ButtonLink } from '@/components/ui/button';
import { EmptyState } from '@/components/ui/empty-state';
import { isSetupKey } from '@/server/accounts/first-operator';
import { setup } from '@/server/flows/setup';
import { currentForm } from '@/server/http/flow-page';
import { submitSetup } from './actions';

export const metadata: Metadata = { title: 'Set up' };

export default async function Setup({ searchParams }: PageProps<'/setup'>): Promise<ReactNode> {
  const { key } = await searchParams;
  return (
    <Standalone>
      {typeof key === 'string' && (await isSetupKey(key)) ? (
        <FlowCard action={submitSetup} initial={await currentForm(setup)} hidden={{ key }} />
      ) : (
        <EmptyState
          heading="h1"
          icon={<Unlink />}
          title="This link has expired or was used"
          action={<ButtonLink href="/sign-in">Sign in</ButtonLink>}
        >
          Until there is an operator, each start of the app prints a new one.
        </EmptyState>
      )}
    </Standalone>
  );
}
