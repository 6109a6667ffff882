/** @deprecated Now in product/examples/documents/models.ts. */
export * from '@/product/examples/documents/models';
