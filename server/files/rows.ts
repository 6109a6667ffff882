import { z } from 'zod';
import { email } from '@/lib/auth/identifier';
import type { ImportRow } from '@/lib/console/imports';
import { invalid } from '../problem';

export const EMAIL_COLUMN = [
  ...['email', 'emails', 'mail', 'emailaddress', 'emailaddresses', 'emailadresse', 'emailaddr'],
  ...['workemail', 'useremail', 'primaryemail', 'courriel'],
];

export const previewFlag = z.stringbool('preview must be true or false.').default(false);

/** The row for an address as it was typed, perhaps as `Name <address>` or a `mailto:` link. */
export function rowFor(line: number, typed: string): ImportRow {
  const { data } = email.safeParse(
    (/<([^<>]+)>$/.exec(typed)?.[1] ?? typed).replace(/^mailto:/i, ''),
  );
  if (data) return { line, email: data, detail: '', outcome: 'add' };
  const message = typed ? 'This is not an email address.' : 'This row has no email address.';
  return { line, email: typed.slice(0, 100), detail: '', outcome: 'error', message };
}

/** The first verdict on a row stands. */
export function rule(row: ImportRow, outcome: 'skip' | 'error', message: string | undefined): void {
  if (message && row.outcome === 'add') Object.assign(row, { outcome, message });
}

/** Skips an address that comes again, unless the two rows disagree. */
export function ruleOutRepeats<Item extends { row: ImportRow }>(
  items: readonly Item[],
  contentOf: (item: Item) => string,
): void {
  if (items.length === 0) throw invalid('file', 'There are no rows to read.');
  const firsts = new Map<string, Item>();
  for (const item of items.filter(({ row }) => row.outcome === 'add')) {
    const first = firsts.get(item.row.email);
    if (!first) firsts.set(item.row.email, item);
    else if (contentOf(first) === contentOf(item))
      rule(item.row, 'skip', `Same as line ${first.row.line}.`);
    else
      rule(
        item.row,
        'error',
        `Line ${first.row.line} has this address with other values. Only that line is used.`,
      );
  }
}

export function* inBatches<Item>(items: readonly Item[], size: number): Generator<Item[]> {
  for (let from = 0; from < items.length; from += size) yield items.slice(from, from + size);
}
