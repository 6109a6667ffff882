/** @deprecated Now in product/examples/documents/feature.ts. */
export * from '@/product/examples/documents/feature';
