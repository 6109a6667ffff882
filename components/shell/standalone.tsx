import type { ReactNode } from 'react';
import { Logo } from '../ui/logo';

/** The frame of pages outside any tenant. */
export function Standalone({ children }: { children: ReactNode }): ReactNode {
  return (
    <main className="mx-auto grid min-h-dvh w-full max-w-108 grid-cols-1 content-center gap-6 px-4 pt-10 pb-24">
      <div className="justify-self-center">
        <Logo />
      </div>
      {children}
    </main>
  );
}
