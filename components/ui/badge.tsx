import type { ReactNode } from 'react';

const TONES = {
  plain: 'bg-wash text-muted',
  accent: 'bg-accent-wash text-accent',
  danger: 'bg-danger-wash text-danger',
};

export function Badge({
  tone = 'plain',
  children,
}: {
  tone?: keyof typeof TONES;
  children: ReactNode;
}): ReactNode {
  return (
    <span className={`shrink-0 rounded-md px-2 py-0.5 font-medium text-xs ${TONES[tone]}`}>
      {children}
    </span>
  );
}
