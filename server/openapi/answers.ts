/** @deprecated Now in server/api-schemas/answers.ts. */
export * from '../api-schemas/answers';
