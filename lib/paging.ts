import { z } from 'zod';

const DEFAULT_PAGE_SIZE = 50;
export const MAX_PAGE_SIZE = 100;
const LIMIT_RULE = `limit must be a whole number from 1 to ${MAX_PAGE_SIZE}.`;

export const pageSize = z.coerce
  .number(LIMIT_RULE)
  .int(LIMIT_RULE)
  .min(1, LIMIT_RULE)
  .max(MAX_PAGE_SIZE, LIMIT_RULE)
  .default(DEFAULT_PAGE_SIZE);

export const CURSOR_RULE = 'cursor must be the nextCursor of an earlier page.';

export const pageQuery = z.object({
  cursor: z.uuid(CURSOR_RULE).optional(),
  limit: pageSize,
});

export type Page<Item> = { items: Item[]; nextCursor: string | null };

/** Takes up to `limit + 1` rows; the extra one only tells that another page follows. */
export function toPage<Item extends { id: string }>(rows: Item[], limit: number): Page<Item> {
  const items = rows.slice(0, limit);
  return { items, nextCursor: rows.length > limit ? (items.at(-1)?.id ?? null) : null };
}
