import type { ReactNode } from 'react';

type Props = { name: ReactNode; badge?: ReactNode; actions?: ReactNode; children?: ReactNode };

/** A row of a `CardList`: what it is, how it stands, and what can be done. */
export function Setting({ name, badge, actions, children }: Props): ReactNode {
  return (
    <li className="flex flex-wrap items-center gap-3">
      <div className="wrap-anywhere min-w-0 flex-1 basis-40">
        <p className="flex flex-wrap items-center gap-x-2">
          <span className="min-w-0 font-medium">{name}</span>
          {badge}
        </p>
        <p className="text-muted">{children}</p>
      </div>
      <div className="flex gap-2 empty:hidden">{actions}</div>
    </li>
  );
}
