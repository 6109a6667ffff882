'use client';

import { useRouter } from 'next/navigation';
import { createContext, type ReactNode, use, useEffect, useState } from 'react';
import { CALLER_HEADER } from '@/lib/forms';

/** The `callerTag` that forms send along. It is empty on a page that was made for nobody. */
export const PageCaller = createContext<string | undefined>(undefined);

type Props = { caller: string | undefined; children?: ReactNode };

/** For the root layout, which names the same caller in `data-caller` of its `body`. */
export function LayoutFor({ caller = '', children }: Props): ReactNode {
  return <PageCaller value={caller}>{children}</PageCaller>;
}

/**
 * Next keeps the layouts from one page to the next, with the name and the banner in them. A page that
 * was made for someone else than they were has them rendered again, and starts with empty forms.
 */
export function PageFor({ caller, children }: Props): ReactNode {
  const ofLayout = use(PageCaller) ?? caller;
  // The first key names nobody: without scripts, React finds a form's answer by the keys above it.
  const [first] = useState(caller);
  return (
    <PageCaller key={caller === first ? '' : caller} value={caller}>
      {ofLayout !== caller && <Refresh />}
      {children}
    </PageCaller>
  );
}

function Refresh(): null {
  const router = useRouter();
  useEffect(() => router.refresh(), [router]);
  return null;
}

/** `fetch`, which the app's routes refuse once the caller is not the one that the page was made for. */
export function fetchAsPage(url: string, init: RequestInit = {}): Promise<Response> {
  const [headers, { caller }] = [new Headers(init.headers), document.body.dataset];
  if (caller) headers.set(CALLER_HEADER, caller);
  return fetch(url, { ...init, headers });
}
