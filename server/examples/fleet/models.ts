/** @deprecated Now in product/examples/fleet/models.ts. */
export * from '@/product/examples/fleet/models';
