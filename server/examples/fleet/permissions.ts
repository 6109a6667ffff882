/** @deprecated Now in product/examples/fleet/permissions.ts. */
export * from '@/product/examples/fleet/permissions';
