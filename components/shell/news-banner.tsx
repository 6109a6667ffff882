'use client';

import { X } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { Button } from '../ui/button';

export function NewsBanner({ message }: { message: string }): ReactNode {
  const [isDismissed, setDismissed] = useState(false);
  if (isDismissed) return null;
  return (
    <aside
      aria-label="What just happened"
      data-banner
      className="sticky top-0 z-40 flex min-h-12 items-center justify-center gap-2 border-accent/30 border-b bg-accent-wash px-4 py-1 text-accent"
    >
      <p role="status">{message}</p>
      <span className="flex noscript:hidden">
        <Button look="icon" aria-label="Dismiss" onClick={() => setDismissed(true)}>
          <X />
        </Button>
      </span>
    </aside>
  );
}
