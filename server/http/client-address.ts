/** @deprecated Now in server/client-address.ts. */
export * from '../client-address';
