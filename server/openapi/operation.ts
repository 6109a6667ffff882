/** @deprecated Now in server/api-schemas/operation.ts. */
export * from '../api-schemas/operation';
export type { Section } from './sections/section';
