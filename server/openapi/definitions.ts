/** @deprecated Now in server/api-schemas/definitions.ts. */
export * from '../api-schemas/definitions';
