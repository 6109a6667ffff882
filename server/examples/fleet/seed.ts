/** @deprecated Now in product/examples/fleet/seed.ts. */
export * from '@/product/examples/fleet/seed';
