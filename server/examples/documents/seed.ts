/** @deprecated Now in product/examples/documents/seed.ts. */
export * from '@/product/examples/documents/seed';
