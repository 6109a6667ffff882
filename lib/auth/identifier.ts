import { z } from 'zod';
import { line } from '../text';

const MAX_LENGTH = 254;

/** Case, surrounding space and full-width forms never make a second identity. */
export function normalizeIdentifier(typed: string): string {
  return typed.normalize('NFKC').trim().toLowerCase();
}

export const identifier = line('Email', MAX_LENGTH).transform(normalizeIdentifier);

export const email = identifier.pipe(
  z.email('Enter an email address, such as name@example.com.').max(MAX_LENGTH),
);
