/** @deprecated Now in server/self-service/export.ts. */
export * from '../self-service/export';
