import type { ReactNode } from 'react';

export const SURFACE = 'rounded-xl border bg-surface shadow-xs';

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

/** Labelled values. One that is undefined or empty is left out, and so is a card with none. */
export function DetailsCard({
  details,
}: {
  details: Readonly<Record<string, ReactNode>>;
}): ReactNode {
  const given = Object.entries(details).filter(([, value]) => value || value === 0);
  if (given.length === 0) return null;
  return (
    <dl className={`${SURFACE} divide-y`}>
      {given.map(([label, value]) => (
        <div
          key={label}
          className="grid gap-x-4 gap-y-0.5 px-4 py-3.5 sm:grid-cols-[9rem_1fr] sm:px-5"
        >
          <dt className="text-muted">{label}</dt>
          <dd className="wrap-anywhere whitespace-pre-wrap">{value}</dd>
        </div>
      ))}
    </dl>
  );
}
