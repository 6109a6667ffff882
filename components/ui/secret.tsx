'use client';

import { Check, Copy } from 'lucide-react';
import { type ReactNode, useEffect, useRef, useState } from 'react';
import { Button } from './button';

/** A value to copy elsewhere. It takes the focus, since it stands where a form was. */
export function Secret({ label, value }: { label: string; value: string }): ReactNode {
  const shown = useRef<HTMLOutputElement>(null);
  const [state, setState] = useState<'Copy' | 'Copied' | 'Selected'>('Copy');
  useEffect(() => shown.current?.focus(), []);

  async function copy(): Promise<void> {
    try {
      await navigator.clipboard.writeText(value);
      setState('Copied');
    } catch {
      // Without https or permission there is no clipboard, but the keyboard can still copy.
      if (shown.current) getSelection()?.selectAllChildren(shown.current);
      setState('Selected');
    }
  }

  return (
    <div className="flex flex-wrap items-center gap-3 rounded-lg bg-wash p-3">
      <output
        ref={shown}
        aria-label={label}
        tabIndex={-1}
        className="min-w-0 flex-1 basis-48 select-all break-all font-mono outline-none"
      >
        {value}
      </output>
      <span className="noscript:hidden">
        <Button onClick={copy} aria-live="polite">
          {state === 'Copy' ? <Copy /> : <Check />}
          {state}
        </Button>
      </span>
    </div>
  );
}
