/** @deprecated Now in product/examples/documents/rules.ts. */
export * from '@/product/examples/documents/rules';
