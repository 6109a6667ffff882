/** @deprecated Now in server/runtime/scrape.ts. */
export * from '../runtime/scrape';
