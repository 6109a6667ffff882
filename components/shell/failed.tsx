import { TriangleAlert } from 'lucide-react';
import type { ReactNode } from 'react';
import { RATE_LIMITED } from '@/lib/failures';
import { Button } from '../ui/button';
import { EmptyState } from '../ui/empty-state';

export type Failure = { retry: () => void; error?: { digest?: string } };

export function Failed({ retry, error }: Failure): ReactNode {
  return (
    <EmptyState
      heading="h1"
      icon={<TriangleAlert />}
      title="This page did not load"
      action={<Button onClick={retry}>Try again</Button>}
    >
      {error?.digest === RATE_LIMITED
        ? 'You or your workspace have sent too many requests. Try again in a minute.'
        : 'Something went wrong on our side, or the connection dropped. Try again in a moment.'}
    </EmptyState>
  );
}
