import { TriangleAlert } from 'lucide-react';
import type { ReactNode } from 'react';
import { RATE_LIMITED } from '@/lib/failures';
import { Button } from '../ui/button';
import { EmptyState } from '../ui/empty-state';

export type Failure = { retry: () => void; error?: { digest?: string } };

export function Failed({ retry, error }: Failure): ReactNode {
  const [, limit] = error?.digest?.split(RATE_LIMITED) ?? [];
  return (
    <EmptyState
      heading="h1"
      icon={<TriangleAlert />}
      title={limit ? 'Too many requests' : 'This page did not load'}
      action={<Button onClick={retry}>Try again</Button>}
    >
      {limit ??
        'Something went wrong on our side, or the connection dropped. Try again in a moment.'}
    </EmptyState>
  );
}
