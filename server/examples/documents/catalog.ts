/** @deprecated Now in product/examples/documents/catalog.ts. */
export * from '@/product/examples/documents/catalog';
