/** @deprecated Now in server/self-service/erase.ts. */
export * from '../self-service/erase';
