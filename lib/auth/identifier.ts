import { z } from 'zod';
import { line } from '../text';

const MAX_LENGTH = 254;

const USERNAME =
  'Use 3 to 32 letters, digits, dots, dashes or underscores, starting with a letter.';

/** Case, surrounding space, full-width forms and a number's punctuation never make a second identity. */
export function normalizeIdentifier(typed: string): string {
  const plain = typed.normalize('NFKC').trim().toLowerCase();
  return /^\+[\d\s().-]+$/.test(plain) ? plain.replace(/[^+\d]/g, '') : plain;
}

/** No text can be two of these, so no account's username is another's address. */
export function kindOf(normalized: string): 'email' | 'phone' | 'username' {
  if (normalized.includes('@')) return 'email';
  return normalized.startsWith('+') ? 'phone' : 'username';
}

export function normalized(label: string): z.ZodType<string, string> {
  return line(label, MAX_LENGTH).transform(normalizeIdentifier);
}

export const identifier = normalized('Email');

export const email = identifier.pipe(
  z.email('Enter an email address, such as name@example.com.').max(MAX_LENGTH),
);

export const username = normalized('Username').pipe(
  z.string().regex(/^[a-z][\w.-]{2,31}$/, USERNAME),
);
