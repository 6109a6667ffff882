import { Lock } from 'lucide-react';
import type { ReactNode } from 'react';
import { Standalone } from '@/components/shell/standalone';
import { ButtonLink } from '@/components/ui/button';
import { EmptyState } from '@/components/ui/empty-state';
import { PATHS } from '@/lib/auth/paths';
import { readCookie } from '@/server/http/cookies';

export default async function Forbidden(): Promise<ReactNode> {
  const isActing = Boolean(await readCookie('impersonation'));
  return (
    <Standalone>
      <EmptyState
        heading="h1"
        icon={<Lock />}
        title="Your account may not do this"
        action={!isActing && <ButtonLink href={PATHS.profile}>Your account</ButtonLink>}
      >
        {isActing
          ? 'This is closed while you act as someone. Stop first.'
          : 'Ask whoever runs this service.'}
      </EmptyState>
    </Standalone>
  );
}
