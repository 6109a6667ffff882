import type { ReactNode } from 'react';

type Props = { status: string; isUnsaved: boolean; children: ReactNode };

/** Stays in view at the foot of an editor. */
export function ActionBar({ status, isUnsaved, children }: Props): ReactNode {
  return (
    <div
      data-unsaved={isUnsaved || undefined}
      className="sticky bottom-3 z-10 flex flex-wrap items-center justify-end gap-2 rounded-xl border bg-surface p-2.5 pl-4 shadow-lg"
    >
      <p role="status" className="min-w-0 flex-1 basis-full sm:basis-32 text-muted">
        {status}
      </p>
      {children}
    </div>
  );
}
