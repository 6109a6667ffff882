/** @deprecated Now in server/rate-limits/attempts.ts. */
export * from '../rate-limits/attempts';
