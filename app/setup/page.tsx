import { Unlink } from 'lucide-react';
import type { Metadata } from 'next';
import type { ReactNode } from 'react';
import { Standalone } from '@/components/shell/standalone';
import { ButtonLink } from '@/components/ui/button';
import { EmptyState } from '@/components/ui/empty-state';
import { isSetupKey } from '@/server/accounts/first-operator';
import { openPage } from '@/server/http/flow-page';
import { Flow } from '../flow';

export const metadata: Metadata = { title: 'Set up' };

export default async function Setup({ searchParams }: PageProps<'/setup'>): Promise<ReactNode> {
  const { key } = await searchParams;
  // Once the operator is made the key is dead, but the policy may still have forms for them.
  const isOpen =
    typeof key === 'string' && ((await isSetupKey(key)) || !(await openPage('setup', {})).isFresh);
  return (
    <Standalone>
      {isOpen ? (
        <Flow name="setup" query={{ key }} />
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
