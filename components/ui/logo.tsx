import type { ReactNode } from 'react';

export function Logo(): ReactNode {
  return (
    <svg viewBox="0 0 32 32" className="size-10" role="img" aria-label="Gatehouse">
      <rect width="32" height="32" rx="8" className="fill-accent" />
      <path d="M8 8h4v3h2V8h4v3h2V8h4v16h-5v-5a3 3 0 0 0-6 0v5H8z" className="fill-surface" />
    </svg>
  );
}
