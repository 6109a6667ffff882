/** @deprecated Now in server/self-service/addresses.ts. */
export * from '../self-service/addresses';
