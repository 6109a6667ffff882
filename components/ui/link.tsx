'use client';

import NextLink, { useLinkStatus } from 'next/link';
import type { ComponentProps, ReactNode } from 'react';

export type LinkProps = ComponentProps<typeof NextLink>;

/**
 * Shows a bar while the next page loads. A `loading.tsx` would not do: a streamed page has sent
 * its 200 before it can know of a 403, and needs JavaScript to appear.
 */
export function Link({ children, ...props }: LinkProps): ReactNode {
  return (
    <NextLink prefetch={false} {...props}>
      {children}
      <Progress />
    </NextLink>
  );
}

function Progress(): ReactNode {
  if (!useLinkStatus().pending) return null;
  return (
    <span className="fixed inset-x-0 top-0 z-50 h-0.5 origin-left animate-progress bg-accent" />
  );
}

/** For the name in a row, which leads to its page. */
export function TextLink(props: Omit<LinkProps, 'className'>): ReactNode {
  return <Link className="rounded-sm font-medium hover:text-accent hover:underline" {...props} />;
}
