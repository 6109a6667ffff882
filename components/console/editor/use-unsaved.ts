import { type QueryClient, useQueryClient } from '@tanstack/react-query';
import { useEffect } from 'react';
import type { Definition, Opened } from '@/lib/console/drafts';

export type Unsaved = { opened: Pick<Opened, 'definition' | 'basis'>; definition: Definition };

/** By the cache, which lasts no longer than its user's stay in the tenant. */
const shelves = new WeakMap<QueryClient, Map<string, Unsaved>>();

/** Where editors keep their drafts, since the browser's Back button cannot be asked first. */
export function useShelf(): Map<string, Unsaved> {
  const client = useQueryClient();
  const shelf = shelves.get(client) ?? new Map();
  shelves.set(client, shelf);
  return shelf;
}

/** Asks before a link or a reload takes the changes away. */
export function useLeaveWarning(isUnsaved: boolean, onLeave: () => void): void {
  useEffect(() => {
    if (!isUnsaved) return undefined;
    const listening = new AbortController();
    const options = { signal: listening.signal, capture: true };
    window.addEventListener('beforeunload', (event) => event.preventDefault(), options);
    // Next follows a link without unloading the page.
    window.addEventListener(
      'click',
      (event) => {
        const isLeaving =
          event.target instanceof Element && event.target.closest('a[href^="/"]:not([target])');
        if (!isLeaving || event.ctrlKey || event.metaKey) return;
        if (confirm('Leave without saving your changes?')) onLeave();
        else event.preventDefault();
      },
      options,
    );
    return () => listening.abort();
  }, [isUnsaved, onLeave]);
}
