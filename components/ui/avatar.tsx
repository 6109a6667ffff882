import type { ReactNode } from 'react';

const SHAPES = {
  person: 'size-8 rounded-full bg-wash text-muted',
  tenant: 'size-7 rounded-md bg-accent text-surface',
};

export function Avatar({ name, of }: { name: string; of: keyof typeof SHAPES }): ReactNode {
  const initials = name.split(/\s+/, of === 'person' ? 2 : 1).map(([first]) => first);
  return (
    <span
      aria-hidden
      className={`grid shrink-0 place-items-center font-semibold text-xs uppercase ${SHAPES[of]}`}
    >
      {initials.join('')}
    </span>
  );
}
