/** @deprecated Now in product/examples/documents/members.ts. */
export * from '@/product/examples/documents/members';
