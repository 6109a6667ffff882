import { Lock } from 'lucide-react';
import type { ReactNode } from 'react';
import { Standalone } from '@/components/shell/standalone';
import { ButtonLink } from '@/components/ui/button';
import { EmptyState } from '@/components/ui/empty-state';
import { PATHS } from '@/lib/auth/paths';

export default function Forbidden(): ReactNode {
  return (
    <Standalone>
      <EmptyState
        heading="h1"
        icon={<Lock />}
        title="Your account may not do this"
        action={<ButtonLink href={PATHS.profile}>Your account</ButtonLink>}
      >
        Ask whoever runs this service.
      </EmptyState>
    </Standalone>
  );
}
