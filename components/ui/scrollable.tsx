import type { ReactNode } from 'react';
import { SURFACE } from './card';

/** A card for what may be wider than a phone. It takes the focus, so that keys can scroll it. */
export function Scrollable({ label, children }: { label: string; children: ReactNode }): ReactNode {
  return (
    // biome-ignore lint/a11y/noNoninteractiveTabindex: see above
    <section aria-label={label} tabIndex={0} className={`${SURFACE} relative overflow-x-auto`}>
      {children}
    </section>
  );
}
