import { readOnlyRoutes } from '@/gatehouse/next';
import { locations } from '@/product/examples/fleet/models';

export const { GET } = readOnlyRoutes(locations);
