'use client';

import type { ComponentProps, ReactNode } from 'react';
import { lazy, Suspense, useState } from 'react';
import { Switcher } from '@/components/ui/tabs';

// The parser and the validator are large, and most admins never open the text.
const Code = lazy(() => import('./code'));

const VIEWS = [
  { value: 'visual', label: 'Visual' },
  { value: 'yaml', label: 'YAML' },
  { value: 'json', label: 'JSON' },
] as const;

type Props = Omit<ComponentProps<typeof Code>, 'format'> & {
  /** Leaving a text that cannot be read would lose it. */
  isLocked?: boolean;
  /** Under the text. */
  notes?: ReactNode;
  children: ReactNode;
};

/** Its children, or the same definition as YAML or JSON. */
export function Views({ isLocked, notes, children, ...code }: Props): ReactNode {
  const [view, setView] = useState<(typeof VIEWS)[number]['value']>('visual');
  return (
    <div className="grid grid-cols-1 gap-8">
      <Switcher label="View" choices={VIEWS} value={view} onChange={setView} isLocked={isLocked} />
      {view === 'visual' ? (
        children
      ) : (
        <Suspense fallback={<p className="text-muted">Loading…</p>}>
          <Code key={view} format={view} {...code} />
          {notes}
        </Suspense>
      )}
    </div>
  );
}
