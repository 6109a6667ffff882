'use client';

import { Check, Circle } from 'lucide-react';
import { type ReactNode, useEffect, useRef, useState } from 'react';
import {
  hasLength,
  PASSWORD_LENGTH,
  type PasswordRules,
  passwordRules,
  type Verdict,
  verdictOn,
} from '@/lib/auth/password-rules';
import { PasswordField } from '../ui/field';

const STRENGTHS = ['Very weak', 'Weak', 'Fair', 'Good', 'Strong'];
const PAUSE_MS = 150;
const STRICTEST = passwordRules(false, []);
const NOTHING = { typed: '', name: '' };

type Props = { rules: PasswordRules | undefined; error: string | undefined; autoFocus?: boolean };

/** Judges as the user types, by the server's own rules. Nothing is sent until the form is. */
export function NewPasswordField({ rules = STRICTEST, error, autoFocus }: Props): ReactNode {
  const [{ typed, name }, setEntered] = useState(NOTHING);
  const [verdict, setVerdict] = useState<Verdict>();
  const field = useRef<HTMLInputElement>(null);

  useEffect(() => {
    const form = field.current?.form;
    if (!form) return;
    const read = (): void => {
      const sent = new FormData(form);
      setEntered({ typed: String(sent.get('password')), name: String(sent.get('name') ?? '') });
    };
    const clear = (): void => setEntered(NOTHING);
    // It may have been typed in, or filled by a password manager, before the page had hydrated.
    read();
    const listening = new AbortController();
    form.addEventListener('input', read, { signal: listening.signal });
    form.addEventListener('reset', clear, { signal: listening.signal });
    return () => listening.abort();
  }, []);

  useEffect(() => {
    if (typed === '') return setVerdict(undefined);
    let isLatest = true;
    const show = (latest?: Verdict): void => void (isLatest && setVerdict(latest));
    const timer = setTimeout(
      () => verdictOn(typed, rules, name).then(show, () => show()),
      PAUSE_MS,
    );
    return () => {
      isLatest = false;
      clearTimeout(timer);
    };
  }, [typed, name, rules]);

  const { score, isHardToGuess = false } = verdict ?? {};
  return (
    <div className="grid grid-cols-1 gap-2">
      <PasswordField
        ref={field}
        label="New password"
        name="password"
        autoComplete="new-password"
        error={error}
        autoFocus={autoFocus}
        required
      />
      <div className="flex items-center gap-1 noscript:hidden">
        {[0, 1, 2, 3, 4].map((level) => (
          <span
            key={level}
            className={`h-1 flex-1 rounded-full ${score === undefined || level > score ? 'bg-wash' : isHardToGuess ? 'bg-accent' : 'bg-danger'}`}
          />
        ))}
        <output aria-label="Strength" className="h-4 w-16 text-right text-muted text-xs">
          {score !== undefined && STRENGTHS[score]}
        </output>
      </div>
      <ul aria-label="Rules" className="grid gap-1 text-xs">
        <Rule isMet={hasLength(typed, rules)}>
          {rules.minLength} to {PASSWORD_LENGTH.max} characters
        </Rule>
        <Rule isMet={isHardToGuess}>Not common, and not your name or email</Rule>
      </ul>
    </div>
  );
}

function Rule({ isMet, children }: { isMet: boolean; children: ReactNode }): ReactNode {
  const Icon = isMet ? Check : Circle;
  return (
    <li className={`flex items-center gap-1.5 ${isMet ? 'text-accent' : 'text-muted'}`}>
      <Icon className="size-3 shrink-0" />
      {children}
      {isMet && <span className="sr-only"> (met)</span>}
    </li>
  );
}
