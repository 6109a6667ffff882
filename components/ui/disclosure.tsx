import { ChevronRight } from 'lucide-react';
import type { ReactNode } from 'react';

type Props = { summary: ReactNode; isOpen?: boolean; children: ReactNode };

export function Disclosure({ summary, isOpen, children }: Props): ReactNode {
  return (
    <details open={isOpen} className="min-w-0 open:[&>summary>svg]:rotate-90">
      <summary className="wrap-anywhere flex min-h-6 w-fit cursor-pointer list-none items-center gap-1 rounded-sm font-medium text-muted hover:text-ink">
        <ChevronRight className="size-4 shrink-0" />
        {summary}
      </summary>
      <div className="mt-3 grid grid-cols-1 gap-4">{children}</div>
    </details>
  );
}
