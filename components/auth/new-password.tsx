'use client';

import { Check, Circle } from 'lucide-react';
import { type ReactNode, useEffect, useRef, useState } from 'react';
import { lengthOf, PASSWORD_LENGTH, type PasswordRules, scoreOf } from '@/lib/auth/password-rules';
import { PasswordField } from '../ui/field';

const STRENGTHS = ['Very weak', 'Weak', 'Fair', 'Good', 'Strong'];
const PAUSE_MS = 150;

type Props = { rules: PasswordRules | undefined; error: string | undefined; autoFocus?: boolean };

/** Judges as the user types, by the server's own rules. Nothing is sent until the form is. */
export function NewPasswordField({ rules, error, autoFocus }: Props): ReactNode {
  const { minLength = PASSWORD_LENGTH.min, minScore = 3, context } = rules ?? {};
  const [typed, setTyped] = useState('');
  const [score, setScore] = useState<number>();
  const field = useRef<HTMLInputElement>(null);

  useEffect(() => {
    const [form, clear] = [field.current?.form, (): void => setTyped('')];
    // It may have been typed in, or filled by a password manager, before the page had hydrated.
    setTyped(field.current?.value ?? '');
    form?.addEventListener('reset', clear);
    return () => form?.removeEventListener('reset', clear);
  }, []);

  useEffect(() => {
    if (typed === '') return setScore(undefined);
    let isLatest = true;
    const show = (latest?: number): void => void (isLatest && setScore(latest));
    const timer = setTimeout(
      () => scoreOf(typed, context ?? []).then(show, () => show()),
      PAUSE_MS,
    );
    return () => {
      isLatest = false;
      clearTimeout(timer);
    };
  }, [typed, context]);

  const length = lengthOf(typed);
  return (
    <div className="grid grid-cols-1 gap-2">
      <PasswordField
        ref={field}
        label="New password"
        name="password"
        autoComplete="new-password"
        onChange={({ target }) => setTyped(target.value)}
        error={error}
        autoFocus={autoFocus}
        required
      />
      <div className="flex items-center gap-1 noscript:hidden">
        {[0, 1, 2, 3, 4].map((level) => (
          <span
            key={level}
            className={`h-1 flex-1 rounded-full ${score === undefined || level > score ? 'bg-wash' : score < minScore ? 'bg-danger' : 'bg-accent'}`}
          />
        ))}
        <output aria-label="Strength" className="h-4 w-16 text-right text-muted text-xs">
          {score !== undefined && STRENGTHS[score]}
        </output>
      </div>
      <ul aria-label="Rules" className="grid gap-1 text-xs">
        <Rule isMet={length >= minLength && length <= PASSWORD_LENGTH.max}>
          {minLength} to {PASSWORD_LENGTH.max} characters
        </Rule>
        <Rule isMet={score !== undefined && score >= minScore}>
          Not common, and not your name or email
        </Rule>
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
