import { z } from 'zod';

export const entity = z.object({ type: z.string(), id: z.string() });

/** One page of a search. */
export function found(result: z.ZodType): z.ZodType {
  const page = z.object({ next_token: z.string(), count: z.int() });
  return z.object({ page, results: z.array(result) });
}
