import type { ReactNode } from 'react';

const SURFACE = 'rounded-xl border bg-surface shadow-xs';

export function Card({ children }: { children: ReactNode }): ReactNode {
  return <div className={`${SURFACE} p-5 sm:p-7`}>{children}</div>;
}

/** Takes `<li>` rows. */
export function CardList({ label, children }: { label: string; children: ReactNode }): ReactNode {
  return (
    <ul aria-label={label} className={`${SURFACE} divide-y *:px-4 *:py-3.5 sm:*:px-5`}>
      {children}
    </ul>
  );
}
