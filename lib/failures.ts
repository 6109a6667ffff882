/** The digest by which an error page knows that a rate limit refused the request. */
export const RATE_LIMITED = 'too-many-requests';
