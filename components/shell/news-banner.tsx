'use client';

import { X } from 'lucide-react';
import { usePathname } from 'next/navigation';
import { type ReactNode, useEffect, useState } from 'react';
import { Button } from '../ui/button';

/** Shown once: it deletes the `cookie` that brought it, and goes when the user leaves the page. */
export function NewsBanner({ message, cookie }: { message: string; cookie: string }): ReactNode {
  const [isDismissed, setDismissed] = useState(false);
  useEffect(() => {
    const secure = location.protocol === 'https:' ? '; secure' : '';
    // biome-ignore lint/suspicious/noDocumentCookie: `cookieStore` needs HTTPS
    document.cookie = `${cookie}=; max-age=0; path=/${secure}`;
  }, [cookie]);
  if (useHasLeft() && !isDismissed) setDismissed(true);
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

/** The page that a flow leads to may itself redirect, so a move counts only after the user has acted. */
function useHasLeft(): boolean {
  const path = usePathname();
  const [actedAt, setActedAt] = useState<string>();
  useEffect(() => {
    const listening = new AbortController();
    for (const type of ['click', 'keydown', 'popstate'])
      addEventListener(type, () => setActedAt(path), { capture: true, signal: listening.signal });
    return () => listening.abort();
  }, [path]);
  return actedAt !== undefined && actedAt !== path;
}
