/** @deprecated Now in product/examples/fleet/feature.ts. */
export * from '@/product/examples/fleet/feature';
