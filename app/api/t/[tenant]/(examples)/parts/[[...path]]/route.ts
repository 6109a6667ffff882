import { restRoutes } from '@/gatehouse/next';
import { parts } from '@/product/examples/fleet/models';

export const { GET, POST, PATCH, DELETE } = restRoutes(parts);
