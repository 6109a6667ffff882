import { escapeLike } from '@/lib/authz/filters/sql-text';
import { orBlank, text } from '@/lib/text';

export const searchText = orBlank(text('The search', 200).trim());

/** Prisma passes `%` and `_` on as wildcards. */
export function containing(part: string): { contains: string; mode: 'insensitive' } {
  return { contains: escapeLike(part), mode: 'insensitive' };
}
