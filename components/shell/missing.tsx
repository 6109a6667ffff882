import { SearchX } from 'lucide-react';
import type { ReactNode } from 'react';
import { ButtonLink } from '../ui/button';
import { EmptyState } from '../ui/empty-state';

export function Missing({ home }: { home: string }): ReactNode {
  return (
    <EmptyState
      heading="h1"
      icon={<SearchX />}
      title="Page not found"
      action={<ButtonLink href={home}>Go to your workspace</ButtonLink>}
    >
      This page does not exist, or you do not have access to it.
    </EmptyState>
  );
}
