import type { Place } from '@/lib/auth/travel';

/** Where a request came from. The address is null, and the place absent, when no trusted source gave one. */
export type Client = {
  address: string | null;
  userAgent: string | null;
  place?: Place;
  /** What it asked for, without the query, which may hold a token. */
  path?: string;
};

/** What conditions read as `environment`. */
export function environmentOf({ address, userAgent }: Client): {
  ip: string | null;
  userAgent: string | null;
} {
  return { ip: address, userAgent };
}
