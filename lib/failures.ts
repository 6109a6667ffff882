/** Starts the digest of a page's error when a rate limit refused it. The rest is the message to show. */
export const RATE_LIMITED = 'too-many-requests:';
