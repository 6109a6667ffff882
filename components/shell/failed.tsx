import { TriangleAlert } from 'lucide-react';
import type { ReactNode } from 'react';
import { Button } from '../ui/button';
import { EmptyState } from '../ui/empty-state';

export function Failed({ retry }: { retry: () => void }): ReactNode {
  return (
    <EmptyState
      heading="h1"
      icon={<TriangleAlert />}
      title="This page did not load"
      action={<Button onClick={retry}>Try again</Button>}
    >
      Something went wrong on our side, or the connection dropped. Try again in a moment.
    </EmptyState>
  );
}
