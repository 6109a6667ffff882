/** Where a request came from. The address is null when no trusted source gave one. */
export type Client = { address: string | null; userAgent: string | null };
