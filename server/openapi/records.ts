/** @deprecated Now in server/api-schemas/records.ts. */
export * from '../api-schemas/records';
